package machine

import (
	"io/fs"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// IsRemote reports whether a file is on a network drive, as far as can be told.
func IsRemote(path string) bool {
	remote := []uint32{unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC,
		unix.AFS_SUPER_MAGIC, unix.CEPH_SUPER_MAGIC, unix.V9FS_MAGIC, unix.FUSE_SUPER_MAGIC}
	var s unix.Statfs_t
	return unix.Statfs(path, &s) == nil && slices.Contains(remote, uint32(s.Type))
}

// Changed returns when a file was last changed in any way. Unlike the time of
// modification, no program can set it.
func Changed(stat fs.FileInfo) time.Time {
	if s, ok := stat.Sys().(*syscall.Stat_t); ok {
		return time.Unix(s.Ctim.Unix())
	}
	return stat.ModTime()
}
