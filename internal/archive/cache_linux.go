package archive

import (
	"os"

	"golang.org/x/sys/unix"
)

// dropCache makes the next reads of a flushed file come from the disk. It is
// advice, which a file system may ignore.
func dropCache(f *os.File) { _ = unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED) }

// startFlush has the disk begin on some bytes, so that the flush at the end has little left
// to wait for. That flush reports any failure.
func startFlush(f *os.File, from, to int64) {
	_ = unix.SyncFileRange(int(f.Fd()), from, to-from, unix.SYNC_FILE_RANGE_WRITE)
}
