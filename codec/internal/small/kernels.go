package small

// kernels are the loops that vector instructions speed up. Every count is a
// multiple of lanes, and not zero. All versions give exactly the same results.
type kernels struct {
	// weigh sets out[i] to bias plus the terms of the sample at place at+i.
	weigh func(out []int32, numbers []uint16, at int, terms []term, bias int32)
	// predict fills the sheets of predictions and contrasts from the totals of predictions.
	predict func(totals []int32, numbers []uint16, at int, s *sheets, top int32)
	// compare fills the sheet of errors.
	compare func(count int, numbers []uint16, at int, s *sheets)
	// classify starts a batch from the totals of spreads, with a question for each sample.
	classify func(b *batch, totals []int32, numbers []uint16, at int, s *sheets, top int32)
	// orient turns each sample to its decided side, and asks for its first step.
	orient func(b *batch, count int, top int32)
	// sift keeps those of the first n questions that pass a sieve, changes and counts them. N is any number.
	sift func(b *batch, n int, s sieve, change question) int
	// narrow asks each sample for its part of its last step.
	narrow func(b *batch, count int)
	// settle turns the decided parts into distances, and drops the fields of samples at the edge.
	settle func(b *batch, count int)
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
	weighPlain, predictPlain, comparePlain, classifyPlain, orientPlain, siftPlain, narrowPlain, settlePlain, assemblePlain,
	mismatchPlain, scalePlain, dotsPlain,
}
