package export

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/widepipe"
	"example.org/jlx/internal/export/internal/giffile"
	"example.org/jlx/internal/export/internal/jlsfile"
	"example.org/jlx/internal/export/internal/jpegfile"
	"example.org/jlx/internal/export/internal/pngfile"
	"example.org/jlx/internal/export/internal/tifffile"
	"example.org/jlx/internal/format/frametag"
)

// A sink is an output that is being written.
type sink interface {
	// newEncoder is called once for each goroutine.
	newEncoder() encoder
	// write takes what the encoders return, in the order of the pictures.
	write(data []byte) error
	// finish makes the output appear.
	finish() error
	// abort removes the output, unless it is finished.
	abort()
}

// An encoder returns the bytes of picture k, valid until its next call.
type encoder func(k int, picture *frame.Frame) ([]byte, error)

func samples(_ int, picture *frame.Frame) ([]byte, error) { return picture.Pix, nil }

func (j *Job) openSink(ctx context.Context, p *plan) (sink, error) {
	switch {
	case j.Target.Writer != nil:
		widepipe.Writer(j.Target.Writer)
		return writerSink{j.Target.Writer, j.Target.Format, p}, nil
	case j.Target.Sequence:
		return j.openSequence(p)
	}
	file, err := atomicfile.Create(j.Target.Path, j.Policy)
	if err != nil {
		return nil, err
	}
	out := &fileSink{file: file, encoders: func() encoder { return fileEncoder(j.Target.Format, p) }}
	switch j.Target.Format {
	case MP4:
		return j.openMP4(ctx, p, file)
	case TIFF:
		stack := p.stack(0, p.length)
		out.head, out.tail, out.encoders = stack.Head(), stack.WriteTail, func() encoder { return samples }
	case GIF:
		out.head, out.encoders = giffile.Header(p.layout.Width, p.layout.Height), j.gifEncoder
		out.tail = func(w io.Writer) error { _, err := io.WriteString(w, giffile.Trailer); return err }
	}
	return out, nil
}

// fileEncoder makes a whole file of each picture.
func fileEncoder(format Format, p *plan) encoder {
	var png pngfile.Encoder
	var jpeg jpegfile.Encoder
	var file []byte
	return func(k int, picture *frame.Frame) (_ []byte, err error) {
		switch format {
		case Raw:
			return picture.Pix, nil
		case JPEG:
			file, err = jpeg.Append(file[:0], picture, p.tag(k).String())
		case JPEGLS:
			file = jlsfile.Append(file[:0], picture, p.tag(k).String())
		case TIFF:
			stack := p.stack(k, 1)
			buffer := bytes.NewBuffer(append(append(file[:0], stack.Head()...), picture.Pix...))
			err = stack.WriteTail(buffer)
			file = buffer.Bytes()
		default:
			file = png.Append(file[:0], picture, frametag.Keyword, p.tag(k).String())
		}
		return file, err
	}
}

func (j *Job) gifEncoder() encoder {
	var gif giffile.Encoder
	var data []byte
	return func(k int, picture *frame.Frame) ([]byte, error) {
		data = gif.Append(data[:0], picture, k, j.Rate)
		return data, nil
	}
}

func (p *plan) stack(first, pages int) tifffile.Stack {
	return tifffile.Stack{
		Layout: p.layout, Pages: pages, Rate: p.tag(first).Rate, MetresPerPixel: p.metresPerPixel, Aspect: p.tag(first).PixelAspect,
		Describe: func(page int) string { return p.tag(first + page).String() },
	}
}

// A fileSink writes one file: a head, the pictures and a tail.
type fileSink struct {
	file     *atomicfile.File
	head     []byte
	encoders func() encoder
	tail     func(io.Writer) error
}

func (s *fileSink) newEncoder() encoder { return s.encoders() }
func (s *fileSink) abort()              { s.file.Abort() }

func (s *fileSink) write(data []byte) error {
	if s.head != nil {
		data, s.head = append(s.head, data...), nil
	}
	_, err := s.file.Write(data)
	return err
}

func (s *fileSink) finish() error {
	if s.tail != nil {
		if err := s.tail(s.file); err != nil {
			return err
		}
	}
	return s.file.Commit()
}

// A writerSink passes pictures on as they come.
type writerSink struct {
	out    io.Writer
	format Format
	plan   *plan
}

func (s writerSink) newEncoder() encoder { return fileEncoder(s.format, s.plan) }
func (s writerSink) finish() error       { return nil }
func (s writerSink) abort()              {}

func (s writerSink) write(data []byte) error {
	if _, err := s.out.Write(data); err != nil {
		return fmt.Errorf("cannot write the samples: %w", err)
	}
	return nil
}
