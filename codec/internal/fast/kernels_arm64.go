package fast

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	k := plainKernels
	if level == cpu.NEON {
		k.decode, k.plainDecoder = decodeNEON, false
		k.mono = rowKernels{{splitMonoBytesNEON, mergeMonoBytesNEON}, {splitMonoWordsNEON, mergeMonoWordsNEON}}
	}
	return &k
}

func decodeNEON(p *plane, at *site, u *unpacker)

func splitMonoBytesNEON(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoWordsNEON(lines []strip, row []byte, pairs, shift int) (used uint16)
func mergeMonoBytesNEON(lines []strip, row []byte, pairs, shift int)
func mergeMonoWordsNEON(lines []strip, row []byte, pairs, shift int)
