package fast

import "unsafe"

const (
	// ringRows is the most rows that a stencil covers.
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

// A ring holds the lines of the latest rows. One that needs only one row or two
// repeats them, to spare the cache.
type ring struct {
	rows   [ringRows][]strip
	starts [ringRows]int // where each row lies in the window's memory
}

func (r *ring) row(y int) []strip { return r.rows[y&(ringRows-1)] }

// A site is all that a kernel reads and writes around one line, as the indices
// in memory that belong to the line's first sample. Vector kernels hold the
// indices two to a register.
type site struct {
	memory          []int16
	taps            [tapCount]uint32
	samples, levels uint32
	probes          [probeCount]uint32
}

// quads returns the span of a line that begins with the given sample.
func (s *site) quads(line uint32, first int) *[quadsPerSpan]quad {
	return quads((*[lanes]int16)(s.memory[int(line)+first:]))
}

// extend completes the margins of the line and of its levels.
func (s *site) extend(length int) {
	strip(s.memory[s.samples-margin:]).extend(length)
	strip(s.memory[s.levels-margin:]).extend(length)
}

// A window slides down a frame and its key frame.
type window struct {
	*shape
	kernels              *kernels
	rowKernel            rowKernel
	memory               []int16
	samples, key, levels ring
	byMode               [modeKeyed + 1][ringRows][]site
}

func newWindow(s *shape, k *kernels, d direction) *window {
	w := &window{shape: s, kernels: k, rowKernel: k.rowKernel(s)}
	w.memory = alignedSlice[int16](3*ringRows*s.lines*s.stripSize() + margin)
	inFrame, inKey := s.reach()
	inLevels := inKey
	if d == decoding && !s.Pixel.IsBayer() {
		// These stencils read their oldest row only at the sample itself, or in a
		// later line. So the new row can take its place.
		inFrame, inLevels = inFrame-1, inLevels-1
	}
	w.samples, w.key, w.levels = w.ring(0, inFrame), w.ring(1, inKey), w.ring(2, inLevels)
	for y := range ringRows {
		for line := range s.lines {
			for _, m := range []mode{modeAlone, modeKeyed} {
				w.byMode[m][y] = append(w.byMode[m][y], w.site(y, line, m))
			}
		}
	}
	return w
}

// stripSize includes a span beyond the line, which the AVX-512 decoders classify in vain.
func (s *shape) stripSize() int { return (s.spans+1)*lanes + margin }

// alignedSlice begins on a cache line. T must hold no pointers.
func alignedSlice[T any](n int) []T {
	const cacheLine = 64
	var one T
	memory := make([]byte, n*int(unsafe.Sizeof(one))+cacheLine)
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[-uintptr(unsafe.Pointer(&memory[0]))%cacheLine])), n)
}

// ring lays out the n-th ring, with room for the given number of rows.
func (w *window) ring(n, rows int) (r ring) {
	size := w.stripSize()
	for y := range r.rows {
		r.starts[y] = (n*ringRows + y) * w.lines * size
		if ringRows%rows == 0 {
			r.starts[y] = r.starts[y%rows]
		}
		for line := range w.lines {
			r.rows[y] = append(r.rows[y], w.memory[r.starts[y]+line*size:][:size])
		}
	}
	return r
}

func (w *window) site(y, line int, m mode) site {
	find := func(r *ring, t tap) uint32 {
		if t.inKey {
			r = &w.key
		}
		x := line&1 + t.dx
		return uint32(r.starts[(y+t.dy)&(ringRows-1)] + (line&^1+2*t.dc+x&1)*w.stripSize() + margin + x>>1)
	}
	s := site{memory: w.memory, samples: find(&w.samples, tap{}), levels: find(&w.levels, tap{})}
	for i, t := range w.stencil(y, line).taps(m) {
		s.taps[i] = find(&w.samples, t)
	}
	for i, t := range w.stencil(y, line).probes {
		s.probes[i] = find(&w.levels, t)
	}
	return s
}

// sites returns the sites of the lines of row y.
func (w *window) sites(y int, m mode) []site { return w.byMode[m][y&(ringRows-1)] }

// start puts the window above the first row.
func (w *window) start(h *header) {
	for y := range ringRows {
		for line := range w.lines {
			fill := int16(h.fills[w.firstPlane(y)+line] ^ bias)
			w.samples.row(y)[line].fill(fill)
			w.key.row(y)[line].fill(fill)
			w.levels.row(y)[line].fill(int16(uint16(firstActivity << h.scale)))
		}
	}
}
