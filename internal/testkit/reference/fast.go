package reference

// The modes of "The block" in fast.md.
const (
	fastStored = iota
	fastAlone
	fastAgainstKey
)

const fastLanes = 64

func decodeFast(block []byte, l Layout, key []uint16) []uint16 {
	r := byteReader{block}
	mode := r.u8()
	require(mode <= fastAgainstKey, "the mode is known")
	if mode == fastStored {
		return decodeFastStored(&bitReader{data: r.rest}, l)
	}
	require(mode == fastAlone || key != nil, "mode 2 has a key frame")

	// "Coded blocks"
	d := &fastDecoder{Layout: l, mode: mode, key: key, picture: make([]uint16, l.samples())}
	d.words = byteReader{r.bytes(2 * atMost(uint64(r.u32()), len(block)))}
	d.side = bitReader{data: r.rest}
	d.divide()
	d.readHeader()
	for top := 0; top < l.Height; top += d.bandRows {
		d.readBand(top, min(top+d.bandRows, l.Height))
	}
	require(len(d.words.rest) == 0, "no word is left over")
	d.side.end()
	return d.picture
}

// decodeFastStored follows "Stored blocks".
func decodeFastStored(r *bitReader, l Layout) []uint16 {
	shift, width := r.u(4), r.u(4)+1
	require(shift+width <= l.sampleBits(), "shift and width fit a sample")
	return r.storedSamples(l, width, shift)
}

type fastDecoder struct {
	Layout
	mode         int
	key, picture []uint16
	words        byteReader
	side         bitReader

	evenWidth, lineLength int // W′ and L
	planes                []fastPlane
	kept                  []fastKept // in picture order, with the added column

	shift, scale, ceiling, bandRows, tileSpans int

	lanes   [fastLanes]fastLane
	escapes []int
}

type fastPlane struct {
	fill    int
	current [8]int
	tiles   [][8]int
	codes   [16]fastCode // by class, after the empty code
	skipped []bool       // by group
}

// divide follows "Lines, planes, spans and groups".
func (d *fastDecoder) divide() {
	d.lineLength = ceilDiv(d.Width, 2)
	d.evenWidth = 2 * d.lineLength
	d.kept = make([]fastKept, d.evenWidth*d.Height*d.channels())
	count := 2 * d.channels()
	if d.bayer() {
		count = 4
	}
	for range count {
		d.planes = append(d.planes, fastPlane{skipped: make([]bool, ceilDiv(d.lineLength, 8))})
	}
}

func (d *fastDecoder) plane(x, y, channel int) *fastPlane {
	line := 2*channel + x&1
	if d.bayer() {
		return &d.planes[2*(y&1)+line]
	}
	return &d.planes[line]
}

// readHeader follows "The header".
func (d *fastDecoder) readHeader() {
	d.shift, d.scale, d.ceiling = d.side.u(4), d.side.u(4), d.side.u(16)
	d.bandRows, d.tileSpans = 8*(d.side.u(8)+1), d.side.u(8)+1
	require(d.shift < d.sampleBits() && 1 <= d.scale && d.scale <= 11, "shift and scale are in range")
	for i := range d.planes {
		d.planes[i].fill = d.side.u(16)
	}
}

// readBand follows "A band".
func (d *fastDecoder) readBand(top, bottom int) {
	for i := range d.planes {
		d.readWeights(&d.planes[i])
	}
	for i := range d.planes {
		d.readCodes(&d.planes[i])
	}
	d.readLanes()
	d.readEscapes()
	for y := top; y < bottom; y++ {
		for line := range 2 * d.channels() {
			channel, column := line/2, line%2
			d.readSkips(d.plane(column, y, channel))
			for i := range d.lineLength {
				d.readSample(2*i+column, y, channel)
			}
		}
	}
	require(len(d.escapes) == 0, "a band uses all its escapes")
	for _, lane := range d.lanes {
		require(lane == emptyLane, "a lane ends with 16 zero bits")
	}
	if d.shift != 0 {
		row := d.Width * d.channels()
		d.side.strays(d.picture[top*row:bottom*row], d.shift)
	}
}

// readWeights follows "Weights".
func (d *fastDecoder) readWeights(p *fastPlane) {
	p.tiles = nil
	for range ceilDiv(ceilDiv(d.lineLength, fastLanes), d.tileSpans) {
		changed := d.side.flag()
		p.current[0] = 256
		for i := 1; i < len(p.current); i++ {
			if changed {
				p.current[i] += d.side.se(3)
			}
			require(-2047 <= p.current[i] && p.current[i] <= 2047, "a weight is in range")
			p.current[0] -= p.current[i]
		}
		p.tiles = append(p.tiles, p.current)
	}
}

// fastCode is one of the "Codes".
type fastCode struct {
	raw     int
	symbols map[codeWord]int
}

func (d *fastDecoder) readCodes(p *fastPlane) {
	p.codes[0] = fastCode{symbols: map[codeWord]int{{}: 0}}
	for class := 1; class < len(p.codes); class++ {
		p.codes[class] = p.codes[class-1]
		if d.side.flag() {
			p.codes[class] = d.readCode(p.codes[class-1].raw + d.side.se(0))
		}
	}
}

// readCode gives each length its code words as soon as it has the count.
func (d *fastDecoder) readCode(raw int) fastCode {
	code := fastCode{raw: raw, symbols: map[codeWord]int{}}
	word := 0
	for length, free := 0, 1; free > 0; length++ {
		require(raw >= 0 && length <= min(8, 15-raw), "a code's bits are in range")
		order := 1
		if length < 3 {
			order = 0
		}
		count := d.side.ue(order)
		require(count <= free, "a length has room for its code words")
		for range count {
			code.symbols[codeWord{word, length}] = len(code.symbols)
			word++
		}
		word, free = 2*word, 2*(free-count)
	}
	return code
}

// fastLane is one of the "Lanes": a queue of count bits, whose front is the most significant.
type fastLane struct{ bits, count int }

var emptyLane = fastLane{count: 16}

func (l *fastLane) take(n int) int {
	l.count -= n
	front := l.bits >> l.count
	l.bits -= front << l.count
	return front
}

func (d *fastDecoder) readLanes() {
	for i := range d.lanes {
		d.lanes[i] = emptyLane
		if d.side.flag() {
			count := 16 + d.side.u(4)
			d.lanes[i] = fastLane{bits: d.side.u(count), count: count}
		}
	}
}

// readEscapes follows "Escapes".
func (d *fastDecoder) readEscapes() {
	count, k := d.side.ue(0), d.side.u(4)
	for range count {
		escape := d.side.ue(k)
		require(escape <= 65535, "an escape has 16 bits")
		d.escapes = append(d.escapes, escape)
	}
}

// readSkips follows "Skips".
func (d *fastDecoder) readSkips(p *fastPlane) {
	if !d.side.flag() {
		return
	}
	groups := len(p.skipped)
	for first, skipped := 0, d.side.flag(); first < groups; skipped = !skipped {
		run := d.side.ue(2)
		require(first+run < groups, "a run ends inside its line")
		if run == 0 {
			run = groups - first
		}
		for range run {
			p.skipped[first] = skipped
			first++
		}
	}
}
