package hugepage

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

func advise(buf []byte) {
	// Go gives a large buffer whole pages of its heap. With the last one advised too, a
	// huge page can span two buffers.
	const heapPage = 8 << 10
	start := uintptr(unsafe.Pointer(unsafe.SliceData(buf)))
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, uintptr(len(buf)+heapPage)&^(heapPage-1), unix.MADV_HUGEPAGE)
}
