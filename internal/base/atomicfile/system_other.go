//go:build !windows

package atomicfile

import "os"

func replace(from, to string) error { return os.Rename(from, to) }

// IsWritable respects missing write permissions even for a user whom the system
// would not stop.
func IsWritable(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && stat.Mode().Perm()&0o222 != 0
}
