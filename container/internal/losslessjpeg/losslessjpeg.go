// Package losslessjpeg decodes the Huffman-coded lossless process of ITU-T T.81
// (annex H), in which DNG stores its tiles and strips.
package losslessjpeg

import (
	"context"
	"errors"
	"sync"

	"example.org/jlx/internal/base/pace"
)

// An UnsupportedError names a kind of JPEG that is sound, but is not decoded.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

var (
	errCut      = errors.New("it is cut short")
	errCodeWord = errors.New("it holds a code word that its table lacks")
	errRange    = errors.New("its samples exceed their precision")
	errRestart  = errors.New("a restart marker is missing or out of order")
)

// yieldSamples is about the number of samples that are decoded in a millisecond.
const yieldSamples = 1 << 18

type decoder struct {
	header
	tables [maxTables]table
	bits   bitReader
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Check returns an [UnsupportedError] if the start of a JPEG shows it to be of a kind
// that is not decoded.
func Check(head []byte) error {
	_, _, err := parseHeader(head)
	if unsupported, ok := errors.AsType[UnsupportedError](err); ok {
		return unsupported
	}
	return nil
}

// Decode writes the JPEG's rows one after another, with their components interleaved,
// as far as they fit in dst. It returns the number of samples written.
func Decode(ctx context.Context, dst []uint16, src []byte) (int, error) {
	h, scan, err := parseHeader(src)
	if err != nil {
		return 0, err
	}
	d := decoders.Get().(*decoder)
	defer decoders.Put(d)
	d.header = h
	for id, definition := range h.definitions {
		if definition != nil && !d.tables[id].define(definition) {
			return 0, errors.New("a Huffman table is no prefix code")
		}
	}
	stride := h.width * h.components
	dst = dst[:min(len(dst)/stride, h.height)*stride]
	for interval, rest := 0, dst; len(rest) > 0; interval++ {
		if interval > 0 {
			if len(scan) == 0 || scan[0] != firstRestart+byte(interval-1)%restartMarkers {
				return 0, errRestart
			}
			scan = scan[1:]
		}
		scan = d.bits.load(scan)
		rows := rest[:min(len(rest), h.restartRows*stride)]
		if err := d.decodeRows(ctx, rows, stride); err != nil {
			return 0, err
		}
		rest = rest[len(rows):]
	}
	if h.pointTransform > 0 {
		for i := range dst {
			dst[i] <<= h.pointTransform
		}
	}
	return len(dst), nil
}

// decodeRows decodes one restart interval.
func (d *decoder) decodeRows(ctx context.Context, rows []uint16, stride int) error {
	var tables [maxComponents]*table
	for i := range d.components {
		tables[i] = &d.tables[d.tableOf[i]]
	}
	precision := d.precision - d.pointTransform
	var above []uint16
	for sinceYield := 0; len(rows) > 0; sinceYield += stride {
		if sinceYield >= yieldSamples {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			sinceYield = 0
		}
		row := rows[:stride]
		isCoded := d.bits.readDifferences(row, tables[:d.components])
		switch {
		case d.bits.isOverrun():
			return errCut
		case !isCoded:
			return errCodeWord
		case reconstruct(row, above, d.components, d.predictor, 1<<(precision-1))>>precision != 0:
			return errRange
		}
		above, rows = row, rows[stride:]
	}
	return nil
}
