//go:build unix

package machine

import "golang.org/x/sys/unix"

// SpaceAt returns that of the file system which holds a folder.
func SpaceAt(dir string) (Space, error) {
	var s unix.Statfs_t
	err := unix.Statfs(dir, &s)
	return Space{Free: int64(s.Bavail) * int64(s.Bsize), Total: int64(s.Blocks) * int64(s.Bsize)}, err
}
