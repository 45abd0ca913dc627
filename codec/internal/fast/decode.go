package fast

import (
	"context"
	"encoding/binary"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
)

type decoder struct {
	*window
	header
	side     expgolomb.Reader
	unpacker *unpacker
	planes   []plane
}

func newDecoder(s *shape, k *kernels) *decoder {
	d := &decoder{window: newWindow(s, k, decoding), unpacker: newUnpacker(s), planes: newPlanes(s)}
	for i := range d.planes {
		d.planes[i].book.prepare(k.plainDecoder)
		if !k.stagedDecoder {
			d.planes[i].coded = make([]laneSet, s.spans+1)
		}
	}
	return d
}

func (d *decoder) decode(ctx context.Context, job *block.Job) error {
	if len(job.Block) < storedHeaderSize {
		return damaged("it is cut short")
	}
	d.mode = mode(job.Block[0])
	switch {
	case d.mode == modeStored:
		return d.unstore(ctx, job.Pix, job.Block)
	case d.mode > modeKeyed:
		return damaged("its mode is unknown")
	case d.mode == modeKeyed && job.Key == nil:
		return damaged("it needs a key frame, and has none")
	}
	if err := d.open(job.Block); err != nil {
		return err
	}
	d.start(&d.header)
	for top := 0; top < d.Height; top += d.bandRows {
		if err := d.decodeBand(ctx, job.Pix, job.Key, top, min(top+d.bandRows, d.Height)); err != nil {
			return err
		}
	}
	if d.unpacker.wordAt != len(d.unpacker.words) || len(d.side.Rest()) > 0 {
		return damaged("it goes on after the picture's end")
	}
	return nil
}

// open finds the words and the side bits, and reads the header.
func (d *decoder) open(b []byte) error {
	if len(b) < codedHeaderSize {
		return damaged("it is cut short")
	}
	size, b := 2*int(binary.LittleEndian.Uint32(b[1:])), b[codedHeaderSize:]
	if size > len(b) {
		return damaged("it is cut short")
	}
	d.unpacker.words, d.unpacker.wordAt = b[:size], 0
	d.side = expgolomb.NewReader(b[size:])
	err := d.header.read(&d.side, d.shape)
	for i := range d.planes {
		d.planes[i].start(&d.header)
	}
	return err
}

func (d *decoder) decodeBand(ctx context.Context, pix, key []byte, top, bottom int) error {
	if err := d.readWeights(); err != nil {
		return err
	}
	if err := d.readCodes(); err != nil {
		return err
	}
	d.unpacker.readLanes(&d.side)
	if d.kernels.stagedDecoder {
		d.unpacker.rearrange()
	}
	if err := d.unpacker.readEscapes(&d.side, (bottom-top)*d.lines*d.length); err != nil {
		return err
	}
	for y := top; y < bottom; y++ {
		if err := d.pause(ctx, y); err != nil {
			return err
		}
		if d.mode == modeKeyed {
			d.split(&d.key, key, y, d.shift)
		}
		if err := d.decodeRow(pix, key, y); err != nil {
			return err
		}
		d.merge(pix, y, d.shift)
	}
	if !d.unpacker.finished() {
		return damaged("a band has bits left over")
	}
	if d.shift > 0 && !lowbits.Restore(&d.side, d.rows(pix, top, bottom), d.sampleSize, d.shift) || d.side.Failed() {
		return damaged("its side bits are cut short or wrong")
	}
	return nil
}

func (d *decoder) readWeights() error {
	for i := range d.planes {
		p := &d.planes[i]
		for span := 0; span < d.spans; span += d.tileSpans {
			if err := p.latest.read(&d.side); err != nil {
				return err
			}
			p.spread(span, d.tileSpans)
		}
	}
	return nil
}

func (d *decoder) readCodes() error {
	for i := range d.planes {
		c := emptyCode
		for class := 1; class < classCount; class++ {
			if err := c.read(&d.side); err != nil {
				return err
			}
			d.planes[i].book.set(class, &c, decoding)
		}
	}
	return nil
}

func (d *decoder) decodeRow(pix, key []byte, y int) error {
	sites, planes := d.sites(y, d.mode), d.planes[d.firstPlane(y):]
	for line := range sites {
		p := &planes[line]
		if err := p.readSkips(&d.side, d.groups); err != nil {
			return err
		}
		d.unpacker.ensureRoom()
		d.lookAhead(pix, key, y*d.stride+line*d.length*d.sampleSize)
		d.kernels.decode(p, &sites[line], d.unpacker)
		if d.unpacker.overrun() {
			return damaged("it runs out of words or escapes")
		}
		sites[line].extend(d.length)
	}
	return nil
}

// lookAhead is given a line's share of its row, as an index in the frame.
func (d *decoder) lookAhead(pix, key []byte, at int) {
	ahead := &d.unpacker.ahead
	at = min(at+2*d.stride, len(pix)-1)
	ahead.pix, ahead.key = pix[at:], pix[at:]
	if d.mode == modeKeyed {
		ahead.key = key[at:]
	}
}
