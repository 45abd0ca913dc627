//go:build peers

package peers

import (
	"slices"
	"unsafe"

	"example.org/jlx/frame"
)

// room returns a buffer that holds f however badly it compresses.
func room(dst []byte, f *frame.Frame) []byte {
	size := 2*len(f.Pix) + 4096
	return slices.Grow(dst[:0], size)[:size]
}

func address(b []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(b)) }
