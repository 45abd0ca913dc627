package machine

import (
	"io/fs"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// IsRemote reports whether a file is on a network drive, as far as can be told.
func IsRemote(path string) bool {
	var s unix.Statfs_t
	return unix.Statfs(path, &s) == nil && s.Flags&unix.MNT_LOCAL == 0
}

// Changed returns when a file was last changed in any way.
func Changed(stat fs.FileInfo) time.Time {
	if s, ok := stat.Sys().(*syscall.Stat_t); ok {
		return time.Unix(s.Ctimespec.Unix())
	}
	return stat.ModTime()
}
