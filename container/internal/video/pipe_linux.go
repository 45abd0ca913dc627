package video

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// picturePipe is a pair of sockets, which costs less for each byte than a pipe, and
// gives a whole picture in one call.
func picturePipe() (io.ReadCloser, *os.File, error) {
	const room = 2 << 20
	ends, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return os.Pipe()
	}
	// Less room is only slower.
	_ = unix.SetsockoptInt(ends[1], unix.SOL_SOCKET, unix.SO_SNDBUF, room)
	return socket{os.NewFile(uintptr(ends[0]), "pictures")}, os.NewFile(uintptr(ends[1]), "pictures"), nil
}

type socket struct{ file *os.File }

func (s socket) use(work func(fd int)) error {
	raw, err := s.file.SyscallConn()
	if err != nil {
		return err
	}
	return raw.Control(func(fd uintptr) { work(int(fd)) })
}

func (s socket) Read(p []byte) (n int, err error) {
	closed := s.use(func(fd int) {
		for err = unix.EINTR; err == unix.EINTR; {
			n, _, err = unix.Recvfrom(fd, p, unix.MSG_WAITALL)
		}
	})
	if closed != nil || err != nil || n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

// Close also ends a Read that waits.
func (s socket) Close() error {
	_ = s.use(func(fd int) { _ = unix.Shutdown(fd, unix.SHUT_RDWR) })
	return s.file.Close()
}
