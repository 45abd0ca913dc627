// Package widepipe makes a pipe cheaper for frames to pass through.
package widepipe

import (
	"io"
	"syscall"
)

// Writer gives w more room if it is a pipe, so that its two ends wake each other less often.
// A system that refuses is only slower.
func Writer(w io.Writer) {
	if end, ok := w.(syscall.Conn); ok {
		widen(end)
	}
}

// Reader is [Writer] for the other end.
func Reader(r io.Reader) {
	if end, ok := r.(syscall.Conn); ok {
		widen(end)
	}
}
