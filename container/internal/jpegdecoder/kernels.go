package jpegdecoder

import (
	"image/color"

	"example.org/jlx/internal/base/cpu"
)

type kernels struct {
	// readMCUs reads those from first up to end, of which there is at least one, into blocks of
	// zeros. It returns the bit after them. No block may begin inside the padding of data.
	readMCUs func(slots []slot, data []byte, bit uint, first, end int) (next uint, ok bool)
	// transform turns a row of blocks into eight rows of samples, and leaves the blocks zero.
	transform func(samples []byte, blocks []block, quantiser *block)
	// convert makes a pixel of each luma sample. Chroma is repeated 2^shift times.
	convert func(rgb, luma, cb, cr []byte, shift uint)
}

var (
	plainKernels = kernels{readMCUs, transform, convert}
	active       = kernelsFor(cpu.Active())
)

func convert(rgb, luma, cb, cr []byte, shift uint) {
	for x, y := range luma {
		rgb[3*x], rgb[3*x+1], rgb[3*x+2] = color.YCbCrToRGB(y, cb[x>>shift], cr[x>>shift])
	}
}
