package fast

// encoderKernels are the inner loops that only the encoder has.
type encoderKernels struct {
	// analyse fills l and the site's levels.
	analyse func(p *plane, at *site, l *codedLine)
	// pack codes l, last sample first. It may overwrite the residuals and classes.
	pack func(p *plane, l *codedLine, out *packer)
	// correlate adds the samples from first, which begins a span, up to end.
	correlate func(f *features, sums *moments, first, end, calm int)
	// count adds one in every stride groups of a line, starting with the given one.
	count func(t *histogram, l *codedLine, group, groups, stride int)
}

var plainEncoderKernels = encoderKernels{analyse: analysePlain, pack: packPlain, correlate: correlatePlain, count: countPlain}
