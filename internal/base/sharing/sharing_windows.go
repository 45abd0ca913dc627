package sharing

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// Open opens a file for reading. Others may still write, rename and delete it.
func Open(path string) (*os.File, error) {
	const all = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	if name, err := windows.UTF16PtrFromString(path); err == nil {
		handle, err := windows.CreateFile(name, windows.GENERIC_READ, all, nil, windows.OPEN_EXISTING, windows.FILE_ATTRIBUTE_NORMAL, 0)
		if err == nil {
			return os.NewFile(uintptr(handle), path), nil
		}
	}
	// This words the error, or manages a long path where the system does not.
	return os.Open(path)
}

// IsHeld reports whether an operation failed because another program has the file open or locked.
func IsHeld(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// mayBeHeld allows for Windows denying access to replace an open file, or to rename the folder of one.
func mayBeHeld(err error) bool { return IsHeld(err) || errors.Is(err, windows.ERROR_ACCESS_DENIED) }
