//go:build !linux

package video

import (
	"io"
	"os"
)

func picturePipe() (io.ReadCloser, *os.File, error) { return os.Pipe() }
