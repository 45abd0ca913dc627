// Package hugepage makes the first touch of a large buffer cheaper.
package hugepage

const size = 2 << 20

// Advise asks for huge pages under a new buffer. A system that refuses is only slower.
func Advise(buf []byte) {
	if len(buf) >= size {
		advise(buf)
	}
}
