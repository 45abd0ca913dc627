package archive

import (
	"os"

	"golang.org/x/sys/unix"
)

// dropCache makes the next reads of a flushed file come from the disk. It is
// advice, which a file system may ignore.
func dropCache(f *os.File) { _ = unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED) }
