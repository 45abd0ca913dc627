package fast

// kernels are the inner loops for one instruction set. Each handles one line.
type kernels struct {
	// decode fills the site's samples and levels.
	decode func(p *plane, at *site, u *unpacker)
	encoderKernels
	mono, rgb rowKernels
	// The plain Go kernels need a lookupTable.
	plainDecoder, plainEncoder bool
	// stagedDecoder says that decode works in passes, on rearranged lanes.
	stagedDecoder bool
}

var plainKernels = kernels{
	decode: decodePlain, encoderKernels: plainEncoderKernels,
	mono: rowKernels{{splitMonoBytes, mergeMonoBytes}, plainRows[1]}, rgb: plainRows, plainDecoder: true, plainEncoder: true,
}
