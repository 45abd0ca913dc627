package filter

import "example.org/jlx/internal/base/cpu"

func kernelsAt(level cpu.Level) kernelSet {
	switch level {
	case cpu.AVX2:
		return kernelSet{
			anyLength(1, kernels{difference8AVX2, sum8AVX2, divide8AVX2, median8AVX2}),
			anyLength(2, kernels{difference16AVX2, sum16AVX2, divide16AVX2, median16AVX2}),
		}
	case cpu.AVX512:
		return kernelSet{
			anyLength(1, kernels{difference8AVX512, sum8AVX512, divide8AVX512, median8AVX512}),
			anyLength(2, kernels{difference16AVX512, sum16AVX512, divide16AVX512, median16AVX512}),
		}
	}
	return plainKernels
}

// block is a length of output that every vector kernel can take.
const block = 256

// inBlocks covers a length with whole blocks, of which the last may overlap the
// one before. It reports false if the length is too short for that.
func inBlocks(length int, work func(from, to int)) bool {
	if length < block {
		return false
	}
	work(0, length/block*block)
	if length%block != 0 {
		work(length-block, length)
	}
	return true
}

// anyLength makes vector kernels for samples of size bytes take any length.
func anyLength(size int, vector kernels) kernels {
	plain := plainKernels[size-1]
	return kernels{
		difference: func(out, a, b []byte) {
			if !inBlocks(len(out), func(from, to int) { vector.difference(out[from:to], a[from:to], b[from:to]) }) {
				plain.difference(out, a, b)
			}
		},
		sum: func(sums []uint32, rows [][]byte, offset int) {
			if !inBlocks(len(sums), func(from, to int) { vector.sum(sums[from:to], rows, offset+from*size) }) {
				plain.sum(sums, rows, offset)
			}
		},
		divide: func(out []byte, sums []uint32, count int) {
			if !inBlocks(len(sums), func(from, to int) { vector.divide(out[from*size:to*size], sums[from:to], count) }) {
				plain.divide(out, sums, count)
			}
		},
		median: func(out []byte, rows [][]byte, offset int) {
			if !inBlocks(len(out), func(from, to int) { vector.median(out[from:to], rows, offset+from) }) {
				plain.median(out, rows, offset)
			}
		},
	}
}
