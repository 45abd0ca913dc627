package atomicfile

import (
	"errors"

	"golang.org/x/sys/windows"
)

func renameNoReplace(from, to string) error {
	oldName, oldErr := windows.UTF16PtrFromString(from)
	newName, newErr := windows.UTF16PtrFromString(to)
	if err := errors.Join(oldErr, newErr); err != nil {
		return err
	}
	return windows.MoveFileEx(oldName, newName, 0)
}
