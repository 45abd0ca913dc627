package widepipe

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// size is the most that any user may ask for.
const size = 1 << 20

func widen(end syscall.Conn) {
	raw, err := end.SyscallConn()
	if err != nil {
		return
	}
	_ = raw.Control(func(fd uintptr) {
		room, err := unix.FcntlInt(fd, unix.F_GETPIPE_SZ, 0)
		if err == nil && room < size {
			_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size)
		}
	})
}
