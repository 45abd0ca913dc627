package video

import (
	"os"

	"golang.org/x/sys/unix"
)

// widen lets a pipe hold a good part of a picture, so that its two ends seldom wait for each other.
func widen(pipe *os.File) {
	const size = 1 << 20
	if raw, err := pipe.SyscallConn(); err == nil {
		// A narrow pipe is only slower.
		_ = raw.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size) })
	}
}
