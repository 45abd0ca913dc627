package ffmpeg

import (
	"context"
	"strings"
	"sync"
)

// Names are the first or second words on the lines of one of ffmpeg's lists.
// Asking the build is surer than reading its version, which may be a commit.
type Names map[string]bool

// Options returns those that the installed ffmpeg knows, such as "-fps_mode".
func Options(ctx context.Context) Names { return list(ctx, 0, "-h", "long") }

// Encoders returns those that the installed ffmpeg was built with.
func Encoders(ctx context.Context) Names { return list(ctx, 1, "-encoders") }

// lists holds the Names of each command line that has worked.
var lists sync.Map

// list is empty if ffmpeg fails; the work that follows then reports why.
func list(ctx context.Context, column int, args ...string) Names {
	cmd, err := FFmpeg.Command(ctx, args...)
	if err != nil {
		return nil
	}
	if names, ok := lists.Load(cmd.String()); ok {
		return names.(Names)
	}
	text, err := cmd.Output()
	if err != nil {
		return nil
	}
	names := make(Names)
	for line := range strings.Lines(string(text)) {
		if words := strings.Fields(line); len(words) > column {
			name, _, _ := strings.Cut(words[column], "[")
			names[name] = true
		}
	}
	lists.Store(cmd.String(), names)
	return names
}

// Passthrough returns the arguments that stop ffmpeg from repeating or dropping
// frames. Version 5.1 renamed the option.
func (options Names) Passthrough() []string {
	if options["-fps_mode"] {
		return []string{"-fps_mode", "passthrough"}
	}
	return []string{"-vsync", "passthrough"}
}

// AsStored returns the arguments, before an input, that stop ffmpeg from turning
// its pictures, and from cropping them as the container asks, which 7.1 began to.
func (options Names) AsStored() []string {
	if options["-apply_cropping"] {
		return []string{"-noautorotate", "-apply_cropping", "codec"}
	}
	return []string{"-noautorotate"}
}
