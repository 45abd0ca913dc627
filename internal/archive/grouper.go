package archive

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
)

// A sketch has up to sketchRuns runs of sketchRun samples.
const sketchRuns, sketchRun = 256, 16

// A grouper chooses the key frames. A group ends early once the picture has
// moved on: when a frame is twice as far from the key as from the frame
// before it, the next ones will be too.
type grouper struct {
	key      *frame.Frame
	distance int

	keySketch, lastSketch, sketch sketch
}

// place returns the key of the next frame and how far back it lies, or nil and
// 0 if the frame is to be a key itself. A key must not change while it is one.
func (g *grouper) place(f *frame.Frame) (key []byte, distance int) {
	g.lastSketch, g.sketch = g.sketch, g.lastSketch.of(f)
	g.distance++
	if g.key == nil || g.distance == jlx2.GroupLength || g.hasMovedOn() {
		g.key, g.distance, g.keySketch = f, 0, append(g.keySketch[:0], g.sketch...)
		return nil, 0
	}
	return g.key.Pix, g.distance
}

func (g *grouper) hasMovedOn() bool {
	return g.sketch.difference(g.keySketch) > 2*g.sketch.difference(g.lastSketch)
}

// A sketch is some samples from all over a frame.
type sketch []uint16

// of reuses the memory of s.
func (s sketch) of(f *frame.Frame) sketch {
	s = s[:0]
	samples := f.Size() / f.SampleBytes()
	// An odd step does not keep to the same few columns.
	step := max(samples/sketchRuns, 4*sketchRun) | 1
	for start := 0; start < samples; start += step {
		if end := min(start+sketchRun, samples); f.Bits > 8 {
			s = append(s, f.Pix16()[start:end]...)
		} else {
			for _, v := range f.Pix[start:end] {
				s = append(s, uint16(v))
			}
		}
	}
	return s
}

func (s sketch) difference(other sketch) (sum int) {
	for i, v := range s {
		sum += int(max(v, other[i]) - min(v, other[i]))
	}
	return sum
}
