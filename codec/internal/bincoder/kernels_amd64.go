package bincoder

import "example.org/jlx/internal/base/cpu"

var avx2Kernels = kernels{takeAVX2, putAVX2, readStringsAVX2}

func kernelsFor(level cpu.Level) *kernels {
	if level != cpu.AVX2 && level != cpu.AVX512 {
		return &plainKernels
	}
	k := avx2Kernels
	if cpu.SlowDeposit {
		k.take, k.put = nil, nil
	}
	return &k
}

func takeAVX2(q *queues, bits *[Skip + 1][takeQueueSize]byte, r *Round, n int) (lacking binSet)
func putAVX2(q *queues, bits *[binCount][putQueueSize]byte, r *Round, n int)
func readStringsAVX2(queue *[takeQueueSize]byte, end uint, in *input, d *decoding) uint
