package fast

// kernels are the inner loops for one instruction set. Each handles one line.
type kernels struct {
	// decode fills the site's samples and levels.
	decode func(p *plane, at *site, u *unpacker)
	// analyse fills l and the site's levels.
	analyse func(p *plane, at *site, l *codedLine)
	// pack codes l, last sample first.
	pack func(p *plane, l *codedLine, out *packer)
	// correlate adds the samples from first, which begins a span, up to end.
	correlate func(f *features, sums *moments, first, end, calm int)
	mono, rgb rowKernels
	// The plain Go kernels need a lookupTable.
	plainDecoder, plainEncoder bool
	// stagedDecoder says that decode works in passes, on rearranged lanes.
	stagedDecoder bool
}

var plainKernels = kernels{
	decode: decodePlain, analyse: analysePlain, pack: packPlain, correlate: correlatePlain,
	mono: rowKernels{{splitMonoBytes, mergeMonoBytes}, plainRows[1]}, rgb: plainRows, plainDecoder: true, plainEncoder: true,
}
