package camerafile

import (
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// NPY is NumPy's file of unsigned integers in C order.
type NPY struct {
	Recording
	BigEndian bool
}

// NPYHeader returns the start of a file of version 1.
func NPYHeader(dictionary string) []byte {
	const prefixSize, alignment = 10, 64
	text := fmt.Sprintf("%-*s\n", (prefixSize+len(dictionary))/alignment*alignment+alignment-prefixSize-1, dictionary)
	return append([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, byte(len(text)), byte(len(text) >> 8)}, text...)
}

func (n NPY) write(w *writer) {
	colours := ""
	if n.Pixel == frame.RGB {
		colours = ", 3"
	}
	w.bytes(NPYHeader(fmt.Sprintf("{'descr': '%cu%d', 'fortran_order': False, 'shape': (%d, %d, %d%s), }",
		"<>"[flag(n.BigEndian)], n.SampleBytes(), n.Frames, n.Height, n.Width, colours)))
	for i := range n.Frames {
		w.picture(n.Recording, packing.Packing{Depth: 8 * n.SampleBytes(), BigEndian: n.BigEndian}, i)
	}
}
