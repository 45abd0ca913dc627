// Package ffmpeg finds and starts the programs of an installed ffmpeg, so that
// a file name is only ever a name to them.
package ffmpeg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

// A Program is one of ffmpeg's.
type Program string

// The programs, which are installed together.
const (
	FFmpeg  Program = "ffmpeg"
	FFprobe Program = "ffprobe"
)

// ErrMissing is wrapped by the error for a program that is not installed.
var ErrMissing = errors.New("not installed")

// Find returns the path of p, or an error that says how to get it. One that lies beside
// this program comes before one on the PATH.
func (p Program) Find() (string, error) {
	var places []string
	if self, err := os.Executable(); err == nil {
		places = append(places, filepath.Join(filepath.Dir(self), string(p)))
	}
	places = append(places, string(p))
	if runtime.GOOS == "darwin" {
		// A program that the Finder starts has neither Homebrew nor MacPorts on its PATH.
		places = append(places, "/opt/homebrew/bin/"+string(p), "/usr/local/bin/"+string(p), "/opt/local/bin/"+string(p))
	}
	for _, place := range places {
		if path, err := exec.LookPath(place); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is %w, or not on the PATH: get it with %s", p, ErrMissing, installer())
}

func installer() string {
	switch runtime.GOOS {
	case "darwin":
		return "'brew install ffmpeg'"
	case "windows":
		return "'winget install ffmpeg' in a terminal and start again, or put ffmpeg.exe and ffprobe.exe beside this program"
	}
	return "'sudo apt install ffmpeg', or your system's package of that name"
}

// Command prepares p to run, with no shell and no console window, until ctx
// ends.
func (p Program) Command(ctx context.Context, args ...string) (*exec.Cmd, error) {
	path, err := p.Find()
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, path, append([]string{"-hide_banner"}, args...)...)
	cmd.Env = append(cmd.Environ(), "AV_LOG_FORCE_NOCOLOR=1")
	// A wrapper script's children may keep the pipes open after it is gone.
	cmd.WaitDelay = time.Second
	hideConsole(cmd)
	return cmd, nil
}

// File returns the argument that names a file, whatever characters are in it.
func File(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}
	return "file:" + path
}

// containers are the formats that may be read: those that hold their own video.
// Playlists, concat scripts and patterns of images would open other files.
const containers = "mov,matroska,avi,asf,flv,mpeg,mpegts,mxf,nut,ogg,rm,dv,ivf,gif,yuv4mpegpipe,h264,hevc,m4v,mpegvideo"

// Input returns the arguments that read one video file, and nothing else.
func Input(path string) []string {
	return []string{"-protocol_whitelist", "file", "-format_whitelist", containers, "-i", File(path)}
}

// ClipComment marks a clip that this program exported, whose rate is that of
// playing however high it is.
const ClipComment = "Exported by JLX Player; the rate is that of playing"
