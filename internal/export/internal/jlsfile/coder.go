package jlsfile

// reset is the count at which a context's statistics are halved.
const reset = 64

// runOrder is the table J of A.2.1.
var runOrder = [32]uint{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// A context holds the variables A, B, C and N. Those of run interruptions use b
// for Nn.
type context struct{ a, b, c, n int32 }

// A coder follows annex A, for NEAR = 0.
type coder struct {
	bitWriter
	depth, limit  uint
	maxValue      int32
	regions       []int8
	regular       [365]context
	interruptions [2]context
}

func newCoder(dst []byte, depth int) *coder {
	c := &coder{bitWriter: bitWriter{out: dst}, depth: uint(depth), limit: 4 * uint(depth), maxValue: 1<<depth - 1}
	start := context{a: max(2, (c.maxValue+1+32)/64), n: 1}
	for i := range c.regular {
		c.regular[i] = start
	}
	c.interruptions = [2]context{start, start}

	// The default thresholds of C.2.4.1.1, and the regions of A.3.3.
	factor := (min(c.maxValue, 4095) + 128) / 256
	c.regions = make([]int8, 2*c.maxValue+1)
	for region, from := range [4]int32{1, factor + 2, 4*factor + 3, 17*factor + 4} {
		for gradient := from; gradient <= c.maxValue; gradient++ {
			c.regions[c.maxValue+gradient], c.regions[c.maxValue-gradient] = int8(region+1), -int8(region+1)
		}
	}
	return c
}

func (c *coder) region(gradient int32) int32 { return int32(c.regions[c.maxValue+gradient]) }

func (c *coder) encodeLine(p *plane) {
	line, above := p.line, p.above
	for x := 1; x < len(line)-1; x++ {
		ra, rb, rc := line[x-1], above[x], above[x-1]
		q := (c.region(above[x+1]-rb)*9+c.region(rb-rc))*9 + c.region(rc-ra)
		if q == 0 {
			x = c.encodeRun(p, x)
			continue
		}
		c.encodeRegular(q, line[x], max(min(ra, rb), min(max(ra, rb), ra+rb-rc)))
	}
}

// encodeRegular is A.4.2 to A.6.
func (c *coder) encodeRegular(q, sample, predicted int32) {
	sign := q>>31 | 1
	s := &c.regular[q*sign]
	predicted = max(0, min(c.maxValue, predicted+sign*s.c))
	e := c.reduce(sign * (sample - predicted))
	k := golombOrder(s.n, s.a)
	mapped := e<<1 ^ e>>31
	if k == 0 && 2*s.b <= -s.n {
		mapped ^= 1
	}
	c.writeGolomb(mapped, k, c.limit)

	s.a += max(e, -e)
	s.b += e
	s.count()
	if s.b <= -s.n {
		s.b, s.c = max(s.b+s.n, 1-s.n), max(s.c-1, -128)
	} else if s.b > 0 {
		s.b, s.c = min(s.b-s.n, 0), min(s.c+1, 127)
	}
}

func (s *context) count() {
	if s.n == reset {
		s.a, s.b, s.n = s.a>>1, s.b>>1, s.n>>1
	}
	s.n++
}

// encodeRun is A.7.1. It returns the position of the last sample that it coded.
func (c *coder) encodeRun(p *plane, start int) int {
	x, end := start, len(p.line)-1
	for x < end && p.line[x] == p.line[start-1] {
		x++
	}
	length := x - start
	for length >= 1<<runOrder[p.runIndex] {
		c.write(1, 1)
		length -= 1 << runOrder[p.runIndex]
		p.runIndex = min(p.runIndex+1, len(runOrder)-1)
	}
	if x == end {
		if length > 0 {
			c.write(1, 1)
		}
		return x
	}
	c.write(uint32(length), runOrder[p.runIndex]+1)
	c.encodeInterruption(p.line[x], p.line[x-1], p.above[x], c.limit-runOrder[p.runIndex]-1)
	p.runIndex = max(p.runIndex-1, 0)
	return x
}

// encodeInterruption is A.7.2.
func (c *coder) encodeInterruption(sample, ra, rb int32, limit uint) {
	kind, e := int32(0), sample-rb
	if ra == rb {
		kind = 1
	} else if ra > rb {
		e = -e
	}
	e = c.reduce(e)
	s := &c.interruptions[kind]
	k := golombOrder(s.n, s.a+kind*(s.n>>1))
	mapped := 2*max(e, -e) - kind
	if mostlyPositive := k == 0 && 2*s.b < s.n; e > 0 && mostlyPositive || e < 0 && !mostlyPositive {
		mapped--
	}
	c.writeGolomb(mapped, k, limit)
	if e < 0 {
		s.b++
	}
	s.a += (mapped + 1 - kind) >> 1
	s.count()
}

// reduce takes an error modulo the range of the samples, A.4.5.
func (c *coder) reduce(e int32) int32 { return e << (32 - c.depth) >> (32 - c.depth) }

func golombOrder(n, a int32) (k uint) {
	for ; n < a; n <<= 1 {
		k++
	}
	return k
}

// writeGolomb writes the code of limited length, A.5.3.
func (c *coder) writeGolomb(value int32, k, limit uint) {
	zeros, escape := uint(value>>k), limit-c.depth-1
	if zeros >= escape {
		zeros, value, k = escape, value-1, c.depth
	}
	if zeros+k >= 32 {
		c.write(0, zeros)
		zeros = 0
	}
	c.write(1<<k|uint32(value)&(1<<k-1), zeros+k+1)
}

// A bitWriter puts a zero bit after each byte of 0xFF, A.1.
type bitWriter struct {
	out     []byte
	pending uint64
	count   uint
	stuffed uint
}

// write takes up to 48 bits, of which those above value's are zero.
func (w *bitWriter) write(value uint32, n uint) {
	w.pending = w.pending<<(n&63) | uint64(value)
	for w.count += n; w.count >= 8; {
		w.count -= 8 - w.stuffed
		b := byte(w.pending>>(w.count&63)) & (0xff >> (w.stuffed & 1))
		w.out = append(w.out, b)
		w.stuffed = (uint(b) + 1) >> 8
	}
}

func (w *bitWriter) finish() []byte {
	if w.count > 0 {
		w.write(0, 8-w.count)
	}
	// The marker that follows must not be taken for data.
	if w.stuffed != 0 {
		w.out = append(w.out, 0)
	}
	return w.out
}
