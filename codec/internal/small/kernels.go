package small

// kernels are the loops that vector instructions speed up. Every count is a
// multiple of lanes, and not zero. All versions give exactly the same results.
type kernels struct {
	// weightedSum sets out[i] to bias plus the terms of the sample at place at+i.
	weightedSum func(out []int32, numbers []uint16, at int, terms []term, bias int32)
	// predict fills the buffers of predictions and contrasts from the totals of predictions.
	predict func(totals []int32, numbers []uint16, at int, s *buffers, top int32)
	// compare fills the buffer of errors.
	compare func(count int, numbers []uint16, at int, s *buffers)
	// classify starts a batch from the totals of spreads, with a question for each sample.
	classify func(b *batch, totals []int32, numbers []uint16, at int, s *buffers, top int32)
	// applySides turns each sample to its decided side, and asks for its first step.
	applySides func(b *batch, count int, top int32)
	// compact keeps those of the first n questions that pass a mask, changes and counts them. N is any number.
	compact func(b *batch, n int, keep keepMask, change question) int
	// prepareParts asks each sample for its part of its last step.
	prepareParts func(b *batch, count int)
	// applyParts turns the decided parts into distances, and drops the fields of samples at the edge.
	applyParts func(b *batch, count int)
	// assemble puts together the ranks of a batch.
	assemble func(b *batch, ranks []uint16)
	// mismatch adds up the differences between the slopes of two areas.
	mismatch func(a, b []uint16, width, rows, stride int) uint32
	// scale multiplies totals by scales.
	scale func(out []float32, totals []int32, scales []float32)
	// dots returns the sums of the products of a with each of four columns.
	dots func(a []float32, columns *[4][tableLength]float32) [4]float32
}

var plainKernels = kernels{
	weightedSumPlain, predictPlain, comparePlain, classifyPlain, applySidesPlain, compactPlain, preparePartsPlain, applyPartsPlain, assemblePlain,
	mismatchPlain, scalePlain, dotsPlain,
}
