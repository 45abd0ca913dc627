package fast

import "context"

// kernels are the inner loops for one instruction set. Each handles one line.
type kernels struct {
	// decode fills the site's samples and levels.
	decode func(p *plane, at *site, u *unpacker)
	encoderKernels
	mono, rgb rowKernels
	// The plain Go kernels need a lookupTable.
	plainDecoder, plainEncoder bool
	// The side bits' lists are read by these, if there are any. They return the position
	// after the list, or 0 to leave it to the plain reader. Escapes must not be empty.
	readEscapes func(in []byte, at int, escapes []uint16, order int) (end int)
	markRuns    func(in []byte, at int, starts []uint8, groups int) (end int)
	// stagedDecoder says that decode works in the unpacker's staging.
	stagedDecoder bool
	// decodeByteRows, if there is one, is the decoder's decodeRows for a byteWindow.
	decodeByteRows func(ctx context.Context, d *decoder, pix, key []byte, top, bottom int) error
}

var plainKernels = kernels{
	decode: decodePlain, encoderKernels: plainEncoderKernels,
	mono: rowKernels{{splitMonoBytes, mergeMonoBytes}, plainRows[1]}, rgb: plainRows, plainDecoder: true, plainEncoder: true,
}
