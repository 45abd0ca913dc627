package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"

	"example.org/jlx/internal/base/sharing"
)

func renameNoReplace(from, to string) error {
	oldName, oldErr := windows.UTF16PtrFromString(from)
	newName, newErr := windows.UTF16PtrFromString(to)
	if err := errors.Join(oldErr, newErr); err != nil {
		return err
	}
	return sharing.Retry(func() error { return windows.MoveFileEx(oldName, newName, 0) })
}

// replace renames over a file. Windows does that to no open file, but lets one be moved
// aside and deleted if its readers allow that, as ours do.
func replace(from, to string) error {
	err := sharing.Retry(func() error { return os.Rename(from, to) })
	if !sharing.IsHeld(err) && !errors.Is(err, fs.ErrPermission) {
		return err
	}
	aside, err := newPartial(filepath.Dir(to))
	if err != nil {
		return err
	}
	defer aside.remove()
	if err := os.Rename(to, aside.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.Rename(from, to); err != nil {
		_ = os.Rename(aside.path, to)
		return err
	}
	return nil
}

// IsWritable reports whether a file may be changed, or a folder added to. The read-only
// mark of a folder says only that it has an icon of its own, as Documents and Videos do.
func IsWritable(path string) bool {
	stat, err := os.Stat(path)
	if err != nil || !stat.IsDir() {
		return err == nil && stat.Mode().Perm()&0o222 != 0
	}
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return false
	}
	const addFile, shareAll = windows.FILE_WRITE_DATA, windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	folder, err := windows.CreateFile(name, addFile, shareAll, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err != nil {
		return sharing.IsHeld(err)
	}
	_ = windows.CloseHandle(folder)
	return true
}
