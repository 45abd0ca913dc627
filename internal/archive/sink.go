package archive

import (
	"io"
	"os"
	"strings"

	"example.org/jlx/codec"
	"example.org/jlx/internal/format/jlx1"
	"example.org/jlx/internal/format/jlx2"
)

// A destination is a file that is being written.
type destination interface {
	jlx2.Destination
	io.WriterAt
}

// An output counts the bytes appended to a destination.
type output struct {
	destination
	size int64
	// early is nil, or the file, if it is to go to the disk while it grows. It has been sent up to sent.
	early *os.File
	sent  int64
}

// sendStep is large enough for a disk to write at its full speed.
const sendStep = 8 << 20

func (o *output) Write(p []byte) (int, error) {
	n, err := o.destination.Write(p)
	o.size += int64(n)
	if end := o.size / sendStep * sendStep; o.early != nil && end > o.sent {
		startFlush(o.early, o.sent, end)
		o.sent = end
	}
	return n, err
}

// A sink is a writer of either kind of JLX file.
type sink interface {
	WriteFrame(s jlx2.Stamp, keyDistance int, block []byte) error
	Flush() error
	Finish() error
}

func newSink(out *output, d *jlx2.Description) (sink, error) {
	if d.Codec != codec.JLX {
		return jlx2.NewWriter(out, d)
	}
	w, err := jlx1.NewWriter(out, d.Layout, d.Segments)
	return jlx1Sink{w, out}, err
}

type jlx1Sink struct {
	w   *jlx1.Writer
	out *output
}

func (s jlx1Sink) WriteFrame(_ jlx2.Stamp, _ int, block []byte) error { return s.w.WriteBlock(block) }
func (s jlx1Sink) Flush() error                                       { return nil }
func (s jlx1Sink) Finish() error                                      { return s.w.Finish(s.out) }

// lostInJLX1 returns warnings of what a JLX1 file would lack of a description.
func (o Options) lostInJLX1(d *jlx2.Description) (warnings []string) {
	if d.Codec != codec.JLX {
		return nil
	}
	if plain := (jlx2.Cadence{Step: 1}); d.Timed || d.Cadence != plain {
		warnings = append(warnings, "a JLX1 file holds pixels only: frame numbers, times, the rate and metadata are lost; the codec fast keeps them")
	}
	var lost []string
	for _, fact := range []struct {
		name  string
		isSet bool
	}{
		{"the pixels' shape", d.PixelAspect != 0 && d.PixelAspect != 1},
		{"the black and white levels", d.Black != 0 || d.White != 0},
		{"the bursts", d.Bursts.Length > 0},
		{"the note that the samples are scaled or interpolated", d.Inexact != ""},
		{"repair data", o.Parity != nil && *o.Parity > 0},
	} {
		if fact.isSet {
			lost = append(lost, fact.name)
		}
	}
	if len(lost) > 0 {
		warnings = append(warnings, "a JLX1 file has no place for "+strings.Join(lost, ", or for ")+"; the codec fast has")
	}
	return warnings
}
