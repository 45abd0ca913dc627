//go:build !windows

package sharing

import "os"

// Open opens a file for reading. Others may still write, rename and delete it.
func Open(path string) (*os.File, error) { return os.Open(path) }

// IsHeld reports whether an operation failed because another program has the file open or locked.
func IsHeld(error) bool { return false }

func mayBeHeld(error) bool { return false }
