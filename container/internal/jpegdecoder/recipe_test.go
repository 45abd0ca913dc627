package jpegdecoder

import (
	"encoding/binary"
	"math/rand/v2"

	"example.org/jlx/frame"
)

// A recipe is for a file of random coefficients and tables, such as no encoder would write.
type recipe struct {
	width, height, interval int
	sampling                []byte
	// maxSize is the most bits in an amplitude, and maxStep the highest quantiser.
	maxSize, maxStep int
}

func (r recipe) layout() frame.Layout {
	l := frame.Layout{Width: r.width, Height: r.height, Bits: 8, Pixel: frame.Grey}
	if len(r.sampling) == 3 {
		l.Pixel = frame.RGB
	}
	return l
}

type codeWord struct{ bits, length int }

type writer struct {
	recipe
	random        *rand.Rand
	file          []byte
	pending, held int
	words         [2][2][maxSymbols]codeWord
}

func (r recipe) file(random *rand.Rand) []byte {
	w := &writer{recipe: r, random: random, file: []byte{0xff, startOfImage}}
	count := byte(len(r.sampling))
	frameHeader, scanHeader := []byte{8, byte(r.height >> 8), byte(r.height), byte(r.width >> 8), byte(r.width), count}, []byte{count}
	for i, factors := range r.sampling {
		frameHeader = append(frameHeader, byte(1+i), factors, byte(i))
		scanHeader = append(scanHeader, byte(1+i), byte(0x11*(i%2)))
		w.quantiser(byte(i))
	}
	w.segment(extendedFrame, frameHeader)
	for index := range 2 {
		w.segment(huffmanTables, append(w.huffman(dcClass, index), w.huffman(acClass, index)...))
	}
	w.segment(restartInterval, []byte{0, byte(r.interval)})
	w.segment(startOfScan, append(scanHeader, 0, blockSize-1, 0))
	w.scan()
	w.marker(endOfImage)
	return w.file
}

func (w *writer) marker(marker byte) {
	padding := -w.held & 7
	w.put(codeWord{1<<padding - 1, padding})
	w.file = append(w.file, 0xff, marker)
}

func (w *writer) segment(marker byte, body []byte) {
	w.marker(marker)
	w.file = append(binary.BigEndian.AppendUint16(w.file, uint16(2+len(body))), body...)
}

func (w *writer) quantiser(index byte) {
	body := []byte{index}
	for range blockSize {
		step := 1 + w.random.IntN(w.maxStep)
		if w.maxStep > 255 {
			body = append(body, byte(step>>8))
			body[0] |= 0x10
		}
		body = append(body, byte(step))
	}
	w.segment(quantisationTables, body)
}

// huffman returns a table's definition, whose words are of rising length up to the longest.
func (w *writer) huffman(class tableClass, index int) []byte {
	symbols := []byte{0, 0xf0}[:1+class]
	for run := range 1 + 15*int(class) {
		for size := 1; size <= w.maxSize; size++ {
			symbols = append(symbols, byte(run<<4|size))
		}
	}
	w.random.Shuffle(len(symbols), func(i, j int) { symbols[i], symbols[j] = symbols[j], symbols[i] })
	definition, next := make([]byte, 1+maxCodeLength), codeWord{0, 2}
	definition[0] = byte(int(class)<<4 | index)
	for i, symbol := range symbols {
		for next.length < maxCodeLength && (1<<next.length-next.bits < 2 || w.random.IntN(len(symbols)-i) < 4) {
			next = codeWord{2 * next.bits, next.length + 1}
		}
		for (1<<next.length-next.bits-1)<<(maxCodeLength-next.length) < len(symbols)-i {
			next = codeWord{2 * next.bits, next.length + 1}
		}
		w.words[class][index][symbol] = next
		definition[next.length]++
		next.bits++
	}
	return append(definition, symbols...)
}

func (w *writer) scan() {
	factors := w.sampling
	if len(factors) == 1 {
		factors = []byte{0x11}
	}
	mcuWidth, mcuHeight := side*int(factors[0]>>4), side*int(factors[0]&15)
	for mcu := range ((w.width + mcuWidth - 1) / mcuWidth) * ((w.height + mcuHeight - 1) / mcuHeight) {
		if w.interval > 0 && mcu > 0 && mcu%w.interval == 0 {
			w.marker(byte(firstRestart + (mcu/w.interval-1)%8))
		}
		for i, f := range factors {
			for range (f >> 4) * (f & 15) {
				w.block(&w.words[dcClass][i%2], &w.words[acClass][i%2])
			}
		}
	}
}

func (w *writer) block(dc, ac *[maxSymbols]codeWord) {
	w.coefficient(dc, 0, w.random.IntN(w.maxSize+1))
	last, longestRun := min(w.random.IntN(90), blockSize-1), 1<<w.random.IntN(6)
	for k := 0; k < last; {
		run := min(w.random.IntN(longestRun), last-k-1)
		k += run + 1
		for ; run > 15; run -= 16 {
			w.put(ac[0xf0])
		}
		w.coefficient(ac, run, 1+w.random.IntN(w.maxSize))
	}
	if last < blockSize-1 {
		w.put(ac[0])
	}
}

func (w *writer) coefficient(words *[maxSymbols]codeWord, run, size int) {
	w.put(words[run<<4|size])
	w.put(codeWord{w.random.IntN(1 << size), size})
}

func (w *writer) put(word codeWord) {
	w.pending = w.pending<<word.length | word.bits
	for w.held += word.length; w.held >= 8; w.held -= 8 {
		b := byte(w.pending >> (w.held - 8))
		w.file = append(w.file, b)
		if b == 0xff {
			w.file = append(w.file, 0)
		}
	}
}
