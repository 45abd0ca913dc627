package fast

import (
	"context"
	"encoding/binary"
	"errors"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
	"example.org/jlx/frame"
)

type decoder struct {
	*window
	header
	side     expgolomb.Reader
	unpacker *unpacker
	planes   []plane
	bytes    *byteWindow // nil unless the kernels and the layout allow one
	inBytes  bool        // whether this frame is decoded there
}

func newDecoder(s *shape, k *kernels) *decoder {
	d := &decoder{window: newWindow(s, k, decoding), unpacker: newUnpacker(s), planes: newPlanes(s)}
	for i := range d.planes {
		d.planes[i].book.prepare(k.plainDecoder)
		d.planes[i].stagedBook.prepare()
		if !k.stagedDecoder {
			d.planes[i].coded = make([]laneSet, s.spans+1)
		}
	}
	if k.decodeByteRows != nil && s.sampleSize == 1 && s.Pixel == frame.Grey && s.Width > 1 {
		d.bytes = newByteWindow(s, d.planes)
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
	if d.bytes != nil {
		if err := d.decodeCoded(ctx, job, true); !errors.Is(err, errBeyondBytes) {
			return err
		}
	}
	return d.decodeCoded(ctx, job, false)
}

func (d *decoder) decodeCoded(ctx context.Context, job *block.Job, inBytes bool) error {
	if err := d.open(job.Block); err != nil {
		return err
	}
	d.inBytes = inBytes
	if !inBytes {
		d.start(&d.header)
	} else if !d.bytes.start(&d.header, d.levels.row(-1), &d.unpacker.staging) {
		return errBeyondBytes
	}
	for top := 0; top < d.Height; top += d.bandRows {
		if err := d.decodeBand(ctx, job.Pix, job.Key, top, min(top+d.bandRows, d.Height)); err != nil {
			return err
		}
	}
	if d.unpacker.wordsLeft() || len(d.side.Rest()) > 0 {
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
	d.unpacker.start(b[:size])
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
		d.unpacker.staging.lanes.take(d.unpacker.queues)
	}
	if err := d.unpacker.readEscapes(&d.side, d.kernels, (bottom-top)*d.lines*d.length); err != nil {
		return err
	}
	rows := decodeRows
	if d.inBytes {
		rows = d.kernels.decodeByteRows
	}
	if err := rows(ctx, d, pix, key, top, bottom); err != nil {
		return err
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
			if d.inBytes && !p.spreadBytes(span, d.tileSpans, &tapOrders[d.mode][i]) {
				return errBeyondBytes
			}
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
			if d.kernels.stagedDecoder {
				d.planes[i].stagedBook.set(class, &c, &d.planes[i].book)
			}
		}
	}
	return nil
}

func decodeRows(ctx context.Context, d *decoder, pix, key []byte, top, bottom int) error {
	decode, u := d.kernels.decode, d.unpacker
	for y := top; y < bottom; y++ {
		if err := d.pause(ctx, y); err != nil {
			return err
		}
		if d.mode == modeKeyed {
			d.split(&d.key, key, y, d.shift)
		}
		sites, planes := d.sites(y, d.mode), d.planes[d.firstPlane(y):]
		for line := range sites {
			if err := d.beginLine(&planes[line]); err != nil {
				return err
			}
			d.lookAhead(pix, key, y*d.stride+line*d.length*d.sampleSize)
			decode(&planes[line], &sites[line], u)
			if u.overrun() {
				return errOverrun
			}
			sites[line].extend(d.length)
		}
		d.merge(pix, y, d.shift)
	}
	return nil
}

var errOverrun = damaged("it runs out of words or escapes")

func (d *decoder) beginLine(p *plane) error {
	d.unpacker.ensureRoom()
	if !d.side.Flag() {
		return nil
	}
	return p.readSkips(&d.side, d.kernels, d.groups)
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
