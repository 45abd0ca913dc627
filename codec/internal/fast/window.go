package fast

import "unsafe"

const (
	// ringRows is the number of rows that a window keeps; no stencil spans more.
	ringRows = 4
	// margin surrounds each line. It holds the copies of the line's end samples,
	// and keeps the lines aligned to cache lines.
	margin = 32
	// bias makes a sample signed, as the vector multiplications want it.
	bias = 0x8000
)

// A strip is a line with its margins.
type strip []int16

// extend repeats the end samples of a line of the given length outwards.
func (s strip) extend(length int) {
	s[margin-1], s[margin+length] = s[margin], s[margin+length-1]
}

func (s strip) fill(v int16) {
	s[0] = v
	for n := 1; n < len(s); n *= 2 {
		copy(s[n:], s[:n])
	}
}

// A ring holds the lines of the latest rows.
type ring [ringRows][]strip

func (r *ring) row(y int) []strip { return r[y&(ringRows-1)] }

func (r *ring) fill(v int16) {
	for _, row := range r {
		for _, s := range row {
			s.fill(v)
		}
	}
}

// A site is all that a kernel reads and writes around one line. Index i of each
// slice belongs to sample i of the line.
type site struct {
	taps            [tapCount][]int16
	probes          [probeCount][]int16
	samples, levels []int16
}

// A window slides down a frame and its key frame.
type window struct {
	*shape
	kernels              *kernels
	samples, key, levels ring
	alone, keyed         [ringRows][]site
}

func newWindow(s *shape, k *kernels) *window {
	w := &window{shape: s, kernels: k}
	size := s.spans*lanes + 2*margin
	memory := aligned(3 * ringRows * s.lines * size)
	for _, r := range []*ring{&w.samples, &w.key, &w.levels} {
		for y := range r {
			for range s.lines {
				r[y], memory = append(r[y], memory[:size:size]), memory[size:]
			}
		}
	}
	for y := range ringRows {
		for line := range s.lines {
			w.alone[y] = append(w.alone[y], w.site(y, line, &s.stencil(y, line).alone))
			w.keyed[y] = append(w.keyed[y], w.site(y, line, &s.stencil(y, line).keyed))
		}
	}
	return w
}

func aligned(n int) []int16 {
	memory := make([]int16, n+margin)
	return memory[-uintptr(unsafe.Pointer(&memory[0]))/2%margin:][:n]
}

func (w *window) site(y, line int, taps *[tapCount]tap) site {
	find := func(r *ring, t tap) []int16 {
		if t.inKey {
			r = &w.key
		}
		x := line&1 + t.dx
		return r.row(y + t.dy)[line&^1+2*t.dc+x&1][margin+x>>1:][:w.spans*lanes]
	}
	s := site{samples: find(&w.samples, tap{}), levels: find(&w.levels, tap{})}
	for i, t := range taps {
		s.taps[i] = find(&w.samples, t)
	}
	for i, t := range w.stencil(y, line).probes {
		s.probes[i] = find(&w.levels, t)
	}
	return s
}

// sites returns the sites of the lines of row y.
func (w *window) sites(y int, m mode) []site {
	if m == modeKeyed {
		return w.keyed[y&(ringRows-1)]
	}
	return w.alone[y&(ringRows-1)]
}

// start puts the window above the first row.
func (w *window) start(h *header) {
	w.samples.fill(int16(h.fill ^ bias))
	w.levels.fill(int16(uint16(firstActivity << h.scale)))
	if h.mode == modeKeyed {
		w.key.fill(int16(h.fill ^ bias))
	}
}

// load splits row y of pix into the ring, and returns the OR of its samples.
func (w *window) load(r *ring, pix []byte, y, shift int) uint16 {
	lines := r.row(y)
	used := w.split(lines, w.rows(pix, y, y+1), shift)
	for _, s := range lines {
		s.extend(w.length)
	}
	return used
}
