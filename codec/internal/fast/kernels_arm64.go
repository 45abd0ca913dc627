package fast

import "example.org/jlx/internal/base/cpu"

func kernelsFor(level cpu.Level) *kernels {
	k := plainKernels
	if level == cpu.NEON {
		k.decode, k.plainDecoder = decodeNEON, false
		k.analyse, k.pack, k.correlate, k.plainEncoder = analyseNEON, packNEON, correlateNEON, false
		k.mono = rowKernels{{splitMonoBytesNEON, mergeMonoBytesNEON}, {splitMonoWordsNEON, mergeMonoWordsNEON}}
		k.rgb = rowKernels{{splitRGBBytesNEON, mergeRGBBytesNEON}, {splitRGBWordsNEON, mergeRGBWordsNEON}}
	}
	return &k
}

func decodeNEON(p *plane, at *site, u *unpacker)
func analyseNEON(p *plane, at *site, l *codedLine)
func packNEON(p *plane, l *codedLine, out *packer)
func correlateNEON(f *features, sums *moments, first, end, calm int)

func splitMonoBytesNEON(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoWordsNEON(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBBytesNEON(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBWordsNEON(lines []strip, row []byte, pairs, shift int) (used uint16)
func mergeMonoBytesNEON(lines []strip, row []byte, pairs, shift int)
func mergeMonoWordsNEON(lines []strip, row []byte, pairs, shift int)
func mergeRGBBytesNEON(lines []strip, row []byte, pairs, shift int)
func mergeRGBWordsNEON(lines []strip, row []byte, pairs, shift int)
