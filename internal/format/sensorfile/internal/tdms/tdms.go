// Package tdms reads National Instruments' TDMS files: a chain of segments, each with
// changes to a list of objects, and data in the order of that list.
package tdms

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
)

// The flags of a segment's lead-in.
const (
	hasMetadata   = 1 << 1
	newObjectList = 1 << 2
	hasData       = 1 << 3
	interleaved   = 1 << 5
	bigEndian     = 1 << 6
)

const leadInSize, maxMetadata = 28, 64 << 20

// Is reports whether a file begins as one, or as its index.
func Is(head []byte) bool {
	return len(head) > 7 && head[7] == 0 && (bytes.HasPrefix(head, []byte("TDSm")) || bytes.HasPrefix(head, []byte("TDSh")))
}

type reader struct {
	in *bufio.Reader
	d  *draft.Draft
	// left is how many bytes of the file follow.
	left int64

	objects map[string]*object
	// all are in the order of their first mention, and listed in that of the segment's data.
	all, listed []*object
	// list numbers the present list of objects.
	list     int
	metadata []byte
	// blocks make up a chunk of data under the flags in blocksFor. They are nil after a change.
	blocks    []draft.Block
	blocksFor uint32
}

// A fault is a place beyond which the file cannot be followed.
type fault string

func (f fault) Error() string { return string(f) }

const errCut = fault("it is cut short")

// Read reads a file of a size, for which Is holds.
func Read(in *bufio.Reader, size int64, d *draft.Draft) error {
	d.Format = "TDMS"
	if head, _ := in.Peek(4); string(head) == "TDSh" {
		return errors.New("it is only the index of a TDMS file: choose the .tdms file beside it")
	}
	r := &reader{in: in, d: d, left: size, objects: map[string]*object{}, list: 1}
	for r.left > 0 {
		at := size - r.left
		err := r.segment()
		if why, is := errors.AsType[fault](err); is && !r.hasValues() {
			return fmt.Errorf("it is %w before its first sample: %v", frame.ErrDamaged, why)
		} else if is {
			d.Warn("%v in the segment at byte %d, and is read up to there", why, at)
		} else if err != nil && err != io.EOF {
			return err
		}
		if err != nil {
			break
		}
	}
	r.addChannels()
	return nil
}

func (r *reader) hasValues() bool {
	for _, o := range r.all {
		if len(o.values) > 0 {
			return true
		}
	}
	return false
}

func (r *reader) segment() error {
	var lead [leadInSize]byte
	if r.left < leadInSize {
		return errCut
	}
	if _, err := io.ReadFull(r.in, lead[:]); err != nil {
		return err
	}
	r.left -= leadInSize
	if string(lead[:4]) != "TDSm" {
		return fault("it has no lead-in")
	}
	flags := binary.LittleEndian.Uint32(lead[4:])
	c := cursor{rest: lead[12:], bigEndian: flags&bigEndian != 0}
	length, metaLength := c.u64(), c.u64()
	// A writer that crashed leaves a length of all ones.
	cut := length > uint64(r.left)
	length = min(length, uint64(r.left))
	if metaLength > length && cut {
		return errCut
	}
	if metaLength > min(length, maxMetadata) {
		return fault("its metadata has an impossible length")
	}
	r.left -= int64(length)
	r.metadata = append(r.metadata[:0], make([]byte, metaLength)...)
	if _, err := io.ReadFull(r.in, r.metadata); err != nil {
		return err
	}
	if flags&hasMetadata != 0 {
		if err := r.readMetadata(flags); err != nil {
			return err
		}
	}
	err := r.readData(flags, int64(length-metaLength), cut)
	if err == nil && cut {
		return errCut
	}
	return err
}

func (r *reader) readData(flags uint32, length int64, cut bool) error {
	if r.blocks == nil || r.blocksFor != flags&(interleaved|bigEndian) {
		if err := r.planChunk(flags); err != nil {
			return err
		}
	}
	var chunk int64
	for _, b := range r.blocks {
		chunk += b.Rows * int64(b.Width)
	}
	for whole := true; whole && chunk > 0 && length > 0 && flags&hasData != 0; {
		whole = length >= chunk
		part := float64(length) / float64(chunk)
		for _, b := range r.blocks {
			planned := b.Rows
			switch {
			case len(r.blocks) == 1:
				b.Rows = length / int64(b.Width)
			case !whole && !cut:
				// A writer may end with a smaller chunk, which has its part of each channel.
				planned = int64(float64(b.Rows)*part + 1e-6)
				fallthrough
			default:
				b.Rows = min(planned, length/int64(b.Width))
			}
			if err := r.d.ReadBlock(r.in, b); err != nil {
				return err
			}
			length -= b.Rows * int64(b.Width)
			if b.Rows < planned {
				break
			}
		}
	}
	_, err := r.in.Discard(int(length))
	return err
}

// planChunk lays out a chunk of data for the listed objects.
func (r *reader) planChunk(flags uint32) error {
	r.blocks, r.blocksFor = []draft.Block{}, flags&(interleaved|bigEndian)
	var withData []*object
	for _, o := range r.listed {
		if o.hasData && o.index.count > 0 {
			withData = append(withData, o)
		}
	}
	for i, o := range withData {
		x := o.index
		switch {
		case (x.widths != nil) != (withData[0].index.widths != nil):
			return fault("it mixes DAQmx data with other data")
		case x.widths != nil:
			if err := r.planScaler(o); err != nil {
				return err
			}
		case x.size == 0:
			if flags&interleaved != 0 && len(withData) > 1 {
				return fault("it interleaves text")
			}
			r.blocks = append(r.blocks, draft.Block{Rows: x.textSize, Width: 1})
		default:
			if i == 0 || flags&interleaved == 0 {
				r.blocks = append(r.blocks, draft.Block{Rows: x.count})
			}
			b := &r.blocks[len(r.blocks)-1]
			if x.sample.Size > 0 {
				b.Fields = append(b.Fields, draft.Field{Type: x.sample, Offset: b.Width, Into: &o.values, Epoch: &o.epoch})
			}
			b.Width += x.size
		}
	}
	for i := range r.blocks {
		r.blocks[i].BigEndian = flags&bigEndian != 0
		if w := r.blocks[i].Width; w < 1 || w > draft.MaxWidth {
			return fault("its rows have an impossible width")
		}
	}
	return nil
}

// planScaler places a DAQmx channel. Each buffer, one for each device, is a block.
func (r *reader) planScaler(o *object) error {
	if len(r.blocks) == 0 {
		for _, width := range o.index.widths {
			r.blocks = append(r.blocks, draft.Block{Width: width})
		}
	}
	for i, s := range o.index.scalers {
		if s.buffer >= len(r.blocks) || s.Offset+s.Size > r.blocks[s.buffer].Width {
			return fault("a DAQmx scaler lies outside its buffer")
		}
		b := &r.blocks[s.buffer]
		b.Rows = max(b.Rows, o.index.count)
		if i == 0 {
			s.Into, s.Epoch = &o.values, &o.epoch
			b.Fields = append(b.Fields, s.Field)
		}
	}
	return nil
}
