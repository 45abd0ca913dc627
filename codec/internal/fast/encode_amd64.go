package fast

import "math/bits"

var avx2EncoderKernels = encoderKernels{analyse: analyseAVX2, pack: packAVX2, correlate: correlateAVX2}

// compressShuffles moves the chosen ones of 8 words to the end of a vector.
//
//lint:ignore U1000 the assembly uses it
var compressShuffles = func() (shuffles [256][16]uint8) {
	for chosen := range shuffles {
		to := 8 - bits.OnesCount(uint(chosen))
		for from := range uint8(8) {
			if chosen>>from&1 == 1 {
				shuffles[chosen][2*to], shuffles[chosen][2*to+1] = 2*from, 2*from+1
				to++
			}
		}
	}
	return shuffles
}()

func analyseAVX2(p *plane, at *site, l *codedLine)
func analyseAVX512(p *plane, at *site, l *codedLine)
func analyseVBMI(p *plane, at *site, l *codedLine)
func packAVX2(p *plane, l *codedLine, out *packer)
func packVBMI(p *plane, l *codedLine, out *packer)
func correlateAVX2(f *features, sums *moments, first, end, calm int)
func splitMonoBytesAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoWordsAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBBytesAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBWordsAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoBytesAVX512(lines []strip, row []byte, pairs, shift int) (used uint16)
