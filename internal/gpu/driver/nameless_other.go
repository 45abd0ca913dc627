//go:build unix && !linux

package driver

import "os"

func namelessFile() (*os.File, error) {
	f, err := os.CreateTemp("", "jlx-gpu-")
	if err == nil {
		_ = os.Remove(f.Name())
	}
	return f, err
}
