package atomicfile

import (
	"bufio"
	"io"
)

// Write makes an output of what write produces, unless that fails.
func Write(path string, policy Policy, write func(io.Writer) error) error {
	f, err := Create(path, policy)
	if err != nil {
		return err
	}
	defer f.Abort()
	buffered := bufio.NewWriter(f)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return f.Commit()
}
