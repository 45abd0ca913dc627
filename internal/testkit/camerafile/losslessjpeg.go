package camerafile

import (
	"cmp"
	"math/bits"
)

// A LosslessJPEG codes samples as annex H of ITU-T T.81 describes. Each component has a
// Huffman table of its own, with words of 2 to 16 bits.
type LosslessJPEG struct {
	Width, Components, Precision int
	Predictor, PointTransform    int
	// RestartRows is 0, or the number of rows between restart markers.
	RestartRows int
}

// codeLengths are those of the 17 words in each table.
var codeLengths = []int{2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 11, 12, 14, 16}

// categoriesOf returns the category that each of a component's words stands for.
func categoriesOf(component int) []byte {
	categories := []byte{6, 5, 7, 4, 8, 3, 2, 9, 1, 0, 10, 11, 12, 16, 13, 14, 15}
	categories[0], categories[2*component] = categories[2*component], categories[0]
	return categories
}

// Encode returns the JPEG of whole rows of interleaved samples.
func (j LosslessJPEG) Encode(samples []uint16) []byte {
	stride := j.Width * j.Components
	height := len(samples) / stride
	w := &entropyWriter{data: j.header(height)}
	words := make([][17]codeWord, j.Components)
	for component := range words {
		next := 0
		for i, category := range categoriesOf(component) {
			words[component][category] = codeWord{next >> (16 - codeLengths[i]), codeLengths[i]}
			next += 1 << (16 - codeLengths[i])
		}
	}
	interval := cmp.Or(j.RestartRows, height) * stride
	for i := range samples {
		if i > 0 && i%interval == 0 {
			w.marker(0xd0 + byte((i/interval-1)%8))
		}
		difference := int(int16(int(samples[i]>>j.PointTransform) - j.predict(samples[i-i%interval:], i%interval)))
		category := bits.Len(uint(max(difference, -difference)))
		w.write(words[i%j.Components][category])
		if difference < 0 {
			difference += 1<<category - 1
		}
		if category < 16 {
			w.write(codeWord{difference, category})
		}
	}
	w.marker(0xd9)
	return w.data
}

func (j LosslessJPEG) predict(samples []uint16, i int) int {
	stride := j.Width * j.Components
	back := func(distance int) int { return int(samples[i-distance] >> j.PointTransform) }
	switch {
	case i < j.Components:
		return 1 << (j.Precision - j.PointTransform - 1)
	case i < stride:
		return back(j.Components)
	case i%stride < j.Components:
		return back(stride)
	}
	a, b, c := back(j.Components), back(stride), back(stride+j.Components)
	return [...]int{1: a, b, c, a + b - c, a + (b-c)>>1, b + (a-c)>>1, (a + b) / 2}[j.Predictor]
}

func (j LosslessJPEG) header(height int) []byte {
	data := []byte("\xff\xd8")
	segment := func(marker byte, body ...byte) {
		data = append(append(data, 0xff, marker, 0, byte(2+len(body))), body...)
	}
	frame := []byte{byte(j.Precision), byte(height >> 8), byte(height), byte(j.Width >> 8), byte(j.Width), byte(j.Components)}
	scan := []byte{byte(j.Components)}
	for component := range byte(j.Components) {
		frame, scan = append(frame, component, 0x11, 0), append(scan, component, component<<4)
		table := [17]byte{component}
		for _, length := range codeLengths {
			table[length]++
		}
		segment(0xc4, append(table[:], categoriesOf(int(component))...)...)
	}
	segment(0xc3, frame...)
	if pixels := j.RestartRows * j.Width; pixels > 0 {
		segment(0xdd, byte(pixels>>8), byte(pixels))
	}
	segment(0xfe, []byte("a comment")...)
	segment(0xda, append(scan, byte(j.Predictor), 0, byte(j.PointTransform))...)
	return data
}

type codeWord struct{ value, length int }

// An entropyWriter puts a zero after each byte that would begin a marker.
type entropyWriter struct {
	data    []byte
	pending codeWord
}

func (w *entropyWriter) write(word codeWord) {
	p := &w.pending
	p.value, p.length = p.value<<word.length|word.value, p.length+word.length
	for ; p.length >= 8; p.length -= 8 {
		b := byte(p.value >> (p.length - 8))
		w.data = append(w.data, b)
		if b == 0xff {
			w.data = append(w.data, 0)
		}
	}
}

func (w *entropyWriter) marker(code byte) {
	spare := -w.pending.length & 7
	w.write(codeWord{1<<spare - 1, spare})
	w.data = append(w.data, 0xff, code)
}
