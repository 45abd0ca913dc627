package small

// kernels are the loops that vector instructions speed up. Every count is a
// multiple of lanes, and not zero. All versions give exactly the same results.
type kernels struct {
	// weightedSum sets out[i] to a formula for the sample at place at+i.
	weightedSum func(out []int32, numbers []uint16, at int, f *formula)
	// predict fills the buffers of predictions and contrasts from the totals of predictions.
	predict func(totals []int32, numbers []uint16, at int, s *buffers, top int32)
	// compare fills the buffer of errors.
	compare func(count int, numbers []uint16, at int, s *buffers)
	// classify starts a batch from the totals of spreads: contexts, nearest and stepSizes. It
	// reports whether any step is longer than one rank.
	classify func(b *batch, totals []int32, numbers []uint16, at int, s *buffers, top int32) bool
	// answer sets an encoder's distances, and the decisions of the rounds that have a place for each sample.
	answer func(b *batch, ranks []uint16, top int32)
	// askSides sets the routes of the side round.
	askSides func(b *batch, count int)
	// askFirstSteps turns each sample to its side, and sets the routes of the first step.
	askFirstSteps func(b *batch, count int, top int32)
	// askSecondSteps takes the first steps, and sets the routes of the second.
	askSecondSteps func(b *batch, count int)
	// applyNearSteps takes the second steps, writes a lesson for each sample, and lists and counts the far samples.
	applyNearSteps func(b *batch, count int) (far int)
	// askFarSteps makes walkers of the far samples, and fills their first round. Walkers is any number but zero.
	askFarSteps func(b *batch, walkers int)
	// applyFarStep takes a step of as many walkers as there are lessons to write. Blank is that of tally 0 and decision 0.
	// It keeps those that go on, fills their next round, and counts them.
	applyFarStep func(b *batch, lessons []lesson, blank lesson, step int) (walkers int)
	// askParts sets parts, and the routes of their round.
	askParts func(b *batch, count int)
	// applyParts takes the parts and sets fieldMasks. It adds to a number of lessons, and returns the new number.
	applyParts func(b *batch, count, lessons int) int
	// takeFields adds the fields to away, and returns the position in bits after them. In has at least
	// fieldBytes. It may spoil the masks.
	takeFields func(b *batch, count int, in []byte, position uint) uint
	// putFields writes the fields of the distances, and returns the number of bits. It may spoil them and the masks.
	putFields func(b *batch, count int, out *[fieldBytes]byte) uint
	// assemble puts together the ranks of a batch.
	assemble func(b *batch, ranks []uint16)
	// learn takes any number of lessons but zero.
	learn func(all *probabilities, lessons []lesson)
	// unzip fills the first pairs of the halves of a row from a line, with the ranks in a span. Pairs is any number.
	unzip func(halves [2][]uint16, l line, s span, pairs int)
	// zip is the inverse of unzip.
	zip func(halves [2][]uint16, l line, s span, pairs int)
	// mismatch adds up the differences between the slopes of two areas.
	mismatch func(a, b []uint16, width, rows, stride int) uint32
	// weigh sets scales to unit over the noise of each sample, from the totals of its spread and of the errors around it.
	// A share of its own error counts too, if it is an outlier. A scale is zero amid equal samples, which cost nothing whatever the weights.
	weigh func(scales []float32, totals *[2][tableLength]int32, numbers []uint16, at int, s *buffers, unit float32, outliers int32)
	// scaledSum is weightedSum times the scales.
	scaledSum func(out []float32, scales *column, numbers []uint16, at int, f *formula)
	// dots multiplies the first count numbers of dotColumns from the j-th with those of each column from the j-th, and adds
	// to a row of sums for each of the latter. It may spoil the next row.
	dots func(sums []productRow, t *table, j, count int)
}

var plainKernels = kernels{
	weightedSumPlain, predictPlain, comparePlain,
	classifyPlain, answerPlain, askSidesPlain, askFirstStepsPlain, askSecondStepsPlain, applyNearStepsPlain,
	askFarStepsPlain, applyFarStepPlain, askPartsPlain, applyPartsPlain, takeFieldsPlain, putFieldsPlain, assemblePlain, learnPlain,
	unzipPlain, zipPlain, mismatchPlain, weighPlain, scaledSumPlain, dotsPlain,
}
