package fast

import (
	"context"
	"encoding/binary"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
)

// A codedLine is a line after prediction, in whole spans. Beyond the line's end
// its residuals and classes are 0.
type codedLine struct {
	residuals []uint16
	classes   []uint8
	skips     skips
}

type encoder struct {
	*window
	header
	surveyor    surveyor
	fitter      fitter
	trial       trial
	codeBuilder codeBuilder
	strays      lowbits.Strays
	packer      packer
	side        expgolomb.Writer
	planes      []plane
	histograms  []histogram
	band        []codedLine
	used        uint16 // the OR of the samples so far
}

func newEncoder(s *shape, k *kernels) *encoder {
	e := &encoder{window: newWindow(s, k, encoding), planes: newPlanes(s), histograms: make([]histogram, s.planes)}
	e.bandRows, e.tileSpans = s.partition()
	e.fitter = newFitter(s, k, e.tileSpans)
	for i := range e.planes {
		e.planes[i].book.prepare(k.plainEncoder)
	}
	e.trial = newTrial(&e.fitter)
	e.band = s.newBand(min(e.bandRows, s.Height) * s.lines)
	return e
}

func (s *shape) newBand(lines int) []codedLine {
	band, size, skipSize := make([]codedLine, lines), s.spans*lanes, skipsSize(s.spans)
	residuals, classes, skips := make([]uint16, lines*size), make([]uint8, lines*size), make([]uint8, lines*skipSize)
	for i := range band {
		band[i] = codedLine{residuals[i*size:][:size], classes[i*size:][:size], skips[i*skipSize:][:skipSize]}
	}
	return band
}

// The sizes, in samples, that the encoder aims at.
const (
	bandSamples      = 1 << 18
	tileSamples      = 1 << 14 // of one plane
	histogramSamples = 1 << 13 // of one plane
)

// partition chooses bands of equal height that fit the processor's cache, and
// tiles that are large enough to pay for their weights.
func (s *shape) partition() (bandRows, tileSpans int) {
	rows := min(max(bandSamples/(s.lines*s.length), 32), 256)
	bandRows = ceilDiv(ceilDiv(s.Height, ceilDiv(s.Height, rows)), minBandRows) * minBandRows
	spanSamples := lanes * bandRows * s.lines / s.planes
	return bandRows, max((tileSamples+spanSamples/2)/spanSamples, 1)
}

func (e *encoder) encode(ctx context.Context, dst, pix, key []byte) ([]byte, error) {
	e.begin(pix, key)
	out := append(dst, byte(e.mode), 0, 0, 0, 0)
	for top := 0; top < e.Height; top += e.bandRows {
		if err := e.encodeBand(ctx, pix, key, top, min(top+e.bandRows, e.Height)); err != nil {
			clear(e.histograms)
			return dst, err
		}
		out = append(out, littleEndian(e.packer.words[e.packer.wordAt:])...)
	}
	size, side := len(out)-len(dst), e.side.Bytes()
	if f := fieldOf(e.used); size+len(side) >= e.storedSize(f) {
		return e.store(ctx, out[:len(dst)], pix, f)
	}
	binary.LittleEndian.PutUint32(out[len(dst)+1:], uint32(size-codedHeaderSize)/2)
	return append(out, side...), nil
}

// begin chooses and writes the header.
func (e *encoder) begin(pix, key []byte) {
	e.surveyor.survey(&e.header, e.shape, pix)
	e.mode = modeAlone
	if key != nil {
		e.mode = e.trial.betterMode(e.header, pix, key)
	}
	e.side = expgolomb.NewWriter(e.side.Bytes()[:0])
	e.header.write(&e.side, e.shape)
	e.strays.Reset(e.sampleSize, e.shift)
	e.used = 0
	e.start(&e.header)
	for i := range e.planes {
		e.planes[i].start(&e.header)
	}
}

func (e *encoder) encodeBand(ctx context.Context, pix, key []byte, top, bottom int) error {
	if err := e.fitter.gather(ctx, &e.header, pix, key, top, bottom); err != nil {
		return err
	}
	e.fitter.fit(e.planes, e.mode, &e.side)
	band := e.band[:(bottom-top)*e.lines]
	for y := top; y < bottom; y++ {
		if err := e.pause(ctx, y); err != nil {
			return err
		}
		e.splitRow(pix, key, top, y)
		e.analyseRow(band, top, y)
	}
	for i := range e.planes {
		e.writeCodes(&e.planes[i].book, &e.histograms[i])
	}
	if err := e.pack(ctx, band, e.rowsFrom(min(bottom, e.Height-1), pix, key)); err != nil {
		return err
	}
	e.packer.writeLanes(&e.side)
	e.packer.writeEscapes(&e.side)
	for i := range band {
		band[i].skips.write(&e.side, e.planeOf(i).skips, e.groups)
	}
	if e.shift > 0 {
		e.strays.Flush(&e.side)
	}
	return nil
}

// planeOf returns the plane of a band's i-th line. A band begins on an even
// row, so its lines take the planes in turn.
func (e *encoder) planeOf(i int) *plane { return &e.planes[i%len(e.planes)] }

func (e *encoder) splitRow(pix, key []byte, top, y int) {
	if e.mode == modeKeyed {
		e.split(&e.key, key, y, e.shift)
	}
	used := e.split(&e.samples, pix, y, e.shift)
	e.used |= used
	if used&(1<<e.shift-1) != 0 {
		e.strays.Find(e.rows(pix, y, y+1), (y-top)*e.Width*e.channels)
	}
}

func (e *encoder) analyseRow(band []codedLine, top, y int) {
	// An odd stride lets the counted groups move across all columns.
	stride := min(len(band)*e.length/(len(e.planes)*histogramSamples), maxHistogramStride) | 1
	sites := e.sites(y, e.mode)
	for line := range sites {
		plane, l := e.firstPlane(y)+line, &band[(y-top)*e.lines+line]
		e.kernels.analyse(&e.planes[plane], &sites[line], l)
		sites[line].extend(e.length)
		l.skips.prune(e.groups)
		e.kernels.count(&e.histograms[plane], l, 2*y%stride, e.groups, stride)
	}
}

func (e *encoder) writeCodes(book *codebook, t *histogram) {
	previous := emptyCode
	for class := 1; class < classCount; class++ {
		c, ok := e.codeBuilder.build(&t[class])
		if !ok {
			c = previous
		}
		c.write(&e.side, &previous)
		book.set(class, &c, encoding)
		previous = c
	}
}

// A nextBand is rows that a vector kernel may fetch into the cache while it packs a line,
// halfStep bytes for each half of a span. Fetching beyond their ends does no harm.
type nextBand struct {
	pix, key []byte
	halfStep int
}

func (e *encoder) rowsFrom(y int, pix, key []byte) nextBand {
	if e.mode != modeKeyed {
		key = pix
	}
	return nextBand{pix[y*e.stride:], key[y*e.stride:], lanes / 2 * e.sampleSize}
}

// skip passes over so many bytes. At the frame's end it stays in place, and fetches no more.
func (n *nextBand) skip(bytes int) {
	if len(n.pix) <= bytes {
		n.halfStep = 0
		return
	}
	n.pix, n.key = n.pix[bytes:], n.key[bytes:]
}

func (e *encoder) pack(ctx context.Context, band []codedLine, next nextBand) error {
	e.packer.start(len(band) * e.length)
	e.packer.next = next
	for i := len(band) - 1; i >= 0; i-- {
		if err := e.pause(ctx, i/e.lines); err != nil {
			return err
		}
		e.kernels.pack(e.planeOf(i), &band[i], &e.packer)
		e.packer.next.skip(e.length * e.sampleSize)
	}
	e.packer.next = nextBand{}
	return nil
}
