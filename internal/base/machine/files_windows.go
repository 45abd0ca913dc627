package machine

import (
	"io/fs"
	"path/filepath"
	"time"

	"golang.org/x/sys/windows"
)

// IsRemote reports whether a file is on a network drive, as far as can be told.
func IsRemote(path string) bool {
	whole, _ := filepath.Abs(path)
	root, err := windows.UTF16PtrFromString(filepath.VolumeName(whole) + `\`)
	return err == nil && windows.GetDriveType(root) == windows.DRIVE_REMOTE
}

// Changed returns when a file was last modified, which is all that Windows tells without opening it.
func Changed(stat fs.FileInfo) time.Time { return stat.ModTime() }
