package ffmpeg

import (
	"bytes"
	"os/exec"
	"slices"
	"strings"
)

// LogInColour has a command colour each message by its level. The level's name will not
// do: ffmpeg leaves it out if the message begins within another thread's line.
func LogInColour(cmd *exec.Cmd) {
	cmd.Env = slices.DeleteFunc(cmd.Env, func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return strings.HasPrefix(name, "AV_LOG_FORCE_") || name == "NO_COLOR" || name == "TERM"
	})
	cmd.Env = append(cmd.Env, "AV_LOG_FORCE_COLOR=1")
}

// errorColours are those of an error, of a fatal one, and of both in a build for Windows.
var errorColours = []string{"1;31", "4;31", "0;312"}

// Uncolour returns a line of such a log without its colours, and the part that has those of errors.
func Uncolour(line []byte) (plain, errors []byte) {
	plain, rest, found := bytes.Cut(line, []byte("\x1b["))
	for plain = slices.Clip(plain); found; {
		var span []byte
		span, rest, found = bytes.Cut(rest, []byte("\x1b["))
		colour, text, _ := bytes.Cut(span, []byte("m"))
		plain = append(plain, text...)
		if slices.Contains(errorColours, string(colour)) {
			errors = append(errors, text...)
		}
	}
	return plain, errors
}
