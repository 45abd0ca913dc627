package pngfile

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/klauspost/compress/flate"

	"example.org/jlx/frame"
)

const (
	// Filters are tried on one row in trialSpacing, and on at least minTrial bytes.
	trialSpacing = 64
	minTrial     = 2 << 10
	// A search needs a past to search in, so it is tried on strips: two, and one
	// more for each stripSpacing bytes.
	maxStrip     = 24 << 10
	stripSpacing = 1 << 20
)

// minGain is what a search must save to make up for being several times slower,
// by the bytes in a sample. Two bytes share one Huffman code badly, so for deep
// samples the trial is taken at its word.
var minGain = [...]float64{1: 0.05, 2: 0.015}

// choose tries a part of f in every way, and returns the best.
func (e *Encoder) choose(f *frame.Frame) (best filter, search bool) {
	var bits [filters]float64
	rows := min(f.Height, max(f.Height/trialSpacing, minTrial/f.Stride()+1, 4))
	for kind := range filters {
		e.huffman.tally(e.sample(f, kind, rows, 1))
		bits[kind] = information(e.huffman.counts[:])
		if bits[kind] < bits[best] {
			best = kind
		}
	}
	rowCost := bits[best] / 8 / float64(rows)
	strips, rows := min(f.Height, 2+f.Size()/stripSpacing), max(1, min(maxStrip, f.Size()/8)/f.Stride())
	plain := e.sample(f, none, strips, rows)
	if !hasRepeats(plain) {
		return best, false
	}
	// The gain is judged against all of the picture: strips may be nearly blank.
	searched := e.searchedSize(plain)
	gain := e.codedSize(e.sample(f, best, strips, rows)) - searched
	if float64(gain) > minGain[f.SampleBytes()]*rowCost*float64(strips*rows) {
		return none, true
	}
	return best, false
}

// sample returns the scanlines of evenly spaced strips, each of so many rows.
func (e *Encoder) sample(f *frame.Frame, kind filter, strips, rows int) []byte {
	e.block = e.block[:0]
	for i := range strips {
		top := (2*i + 1) * (f.Height - rows + 1) / (2 * strips)
		for y := top; y < top+rows; y++ {
			e.block = e.rows.append(e.block, y, kind)
		}
	}
	return e.block
}

// information estimates the bits that Huffman codes take, at least one each.
func information(counts []uint32) (bits float64) {
	var total uint32
	for _, n := range counts {
		total += n
	}
	all := log2(total)
	for _, n := range counts {
		bits += float64(n) * max(1, all-log2(n))
	}
	return bits
}

// smallLogs spares a small frame a thousand logarithms. That of 0 is 0.
var smallLogs = func() (logs [256]float64) {
	for n := 1; n < len(logs); n++ {
		logs[n] = math.Log2(float64(n))
	}
	return logs
}()

func log2(n uint32) float64 {
	if int(n) < len(smallLogs) {
		return smallLogs[n]
	}
	return math.Log2(float64(n))
}

// hasRepeats reports whether the shortest match, of four bytes, is found often
// enough to be worth a trial of the search. Runs do not count: they are coded
// without one.
func hasRepeats(data []byte) bool {
	const hashBits, multiplier, oneIn = 12, 0x9e3779b1, 8
	var seen [1 << hashBits]uint32
	found := 0
	for i := 0; i+4 <= len(data) && found*oneIn <= len(data); i++ {
		v := binary.LittleEndian.Uint32(data[i:])
		slot := &seen[v*multiplier>>(32-hashBits)]
		if *slot == v && v>>8 != v&0xffffff {
			found++
		}
		*slot = v
	}
	return found*oneIn > len(data)
}

func (e *Encoder) codedSize(data []byte) int {
	e.huffman.reset(e.trial[:0])
	e.huffman.writeBlock(data, true)
	e.trial = e.huffman.finish()
	return len(e.trial)
}

func (e *Encoder) searchedSize(data []byte) int {
	if e.searcher == nil {
		e.searcher, _ = flate.NewWriter(nil, searchLevel) // fails only for an unknown level
	}
	out := bytes.NewBuffer(e.trial[:0])
	e.searcher.Reset(out)
	_, _ = e.searcher.Write(data)
	_ = e.searcher.Close()
	return out.Len()
}
