package fast

var avx2EncoderKernels = encoderKernels{analyse: analyseAVX2, pack: packAVX2, correlate: correlateAVX2, count: countAVX2}

func analyseAVX2(p *plane, at *site, l *codedLine)
func analyseAVX512(p *plane, at *site, l *codedLine)
func analyseVBMI(p *plane, at *site, l *codedLine)
func packAVX2(p *plane, l *codedLine, out *packer)
func packVBMI(p *plane, l *codedLine, out *packer)
func correlateAVX2(f *features, sums *moments, first, end, calm int)
func countAVX2(t *histogram, l *codedLine, group, groups, stride int)
func splitMonoBytesAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoWordsAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBBytesAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitRGBWordsAVX2(lines []strip, row []byte, pairs, shift int) (used uint16)
func splitMonoBytesAVX512(lines []strip, row []byte, pairs, shift int) (used uint16)
