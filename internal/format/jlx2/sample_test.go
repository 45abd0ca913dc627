package jlx2

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func inMemory(data []byte) blockfile.File {
	return blockfile.File{ReaderAt: bytes.NewReader(data), Size: int64(len(data))}
}

// A memoryFile is a Destination, and an Output that joins the originals.
type memoryFile struct{ bytes.Buffer }

func (f *memoryFile) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(f.Bytes()).ReadAt(p, offset)
}

func (f *memoryFile) EndFile() error { return nil }

type memoryFiles [][]byte

func (files memoryFiles) Fill(buf []byte, file int, offset int64) error {
	return inMemory(files[file]).Fill(buf, offset)
}

func (memoryFiles) Stored(int, []byte) {}

const sampleGroup = 3

// A sample is a small file, and all that went into it.
type sample struct {
	Description
	frames   []*frame.Frame
	stamps   []Stamp
	original []byte
	group    int

	data []byte
	// ends holds the offset after each frame's record.
	ends []int
}

// newSample returns uneven stamps, and an original whose rows have padding
// that is junk in every other frame.
func newSample(tb testing.TB, name codec.Name, frames int) *sample {
	tb.Helper()
	return newSampleInGroups(tb, name, frames, sampleGroup)
}

func newSampleInGroups(tb testing.TB, name codec.Name, frames, group int) *sample {
	tb.Helper()
	s := &sample{group: group, Description: Description{
		Layout: frame.Layout{Width: 6, Height: 4, Bits: 8, Pixel: frame.BayerGBRG}, Codec: name, Segments: 1,
		Timed: true, Stamped: true, Triggered: true, Rate: 9003.2, HeaderRate: 90000, RedGain: 1.5, BlueGain: 1.25,
		Cadence:     Cadence{First: Stamp{Number: -5, Time: -7 * frame.Millisecond, Exposure: 900}, Step: 2, Interval: 111 * frame.Microsecond},
		Metadata:    []frame.Field{{Name: "Camera", Value: "Très \xff rapide"}},
		Packing:     packing.Packing{Depth: 8, Stride: 8, FlipV: true},
		PixelAspect: 1.5, Black: 4, White: 250, PlaybackRate: true,
	}}
	random := rand.New(rand.NewPCG(3, 4))
	var extents []packing.Extent
	for i := range frames {
		f, stored := frame.New(s.Layout), make([]byte, s.Packing.Size(s.Layout))
		for p := range f.Pix {
			f.Pix[p] = byte(5*p + random.IntN(4))
		}
		s.Packing.Pack(stored, f)
		stored[7] = byte(i % 2)
		s.original = append(s.original, "head"...)
		extents = append(extents, packing.Extent{Offset: int64(len(s.original)), Size: len(stored)})
		s.original, s.frames = append(s.original, stored...), append(s.frames, f)
		s.stamps = append(s.stamps, s.Cadence.stamp(i, deviation{int64(i / 3), random.Int64N(1e6), random.Int64N(9)}))
	}
	s.original = append(s.original, "tail"...)
	s.Originals = []Original{{Name: "a.cine", Size: int64(len(s.original))}}
	if err := s.write(tb, extents); err != nil {
		tb.Fatal(err)
	}
	return s
}

func (s *sample) write(tb testing.TB, extents []packing.Extent) error {
	var out memoryFile
	c, w := must(s.NewCodec()), must(NewWriter(&out, &s.Description))
	scriptBuilder := w.NewScriptBuilder(memoryFiles{s.original})
	var err error
	for i, f := range s.frames {
		var key []byte
		distance := i - s.groupOf(i)
		if distance > 0 {
			key = s.frames[i-distance].Pix
		}
		err = errors.Join(err, w.WriteFrame(s.stamps[i], distance, must(c.Encode(tb.Context(), nil, f.Pix, key))))
		// The frame that ends a page is followed by it.
		e := w.last
		if e.size == 0 {
			e.offset = w.size
		}
		s.ends = append(s.ends, int(e.end()))
		_, scriptErr := scriptBuilder.Frame(tb.Context(), i, f, packing.Place{Packing: s.Packing, Pieces: extents[i : i+1]})
		err = errors.Join(err, scriptErr)
	}
	err = errors.Join(err, scriptBuilder.Finish(tb.Context()), w.Finish())
	s.data = out.Bytes()
	return err
}

func (s *sample) groupOf(index int) int {
	if s.Codec == codec.LX2 {
		return index
	}
	return index - index%s.group
}

// lost returns the frames of a damaged copy that fail. All others must be right.
func (s *sample) lost(tb testing.TB, r *Reader) (lost []int) {
	tb.Helper()
	for i := range r.Info().Frames {
		f, err := frame.Read(tb.Context(), r, i)
		switch {
		case errors.Is(err, frame.ErrDamaged):
			lost = append(lost, i)
		case err != nil:
			tb.Fatalf("frame %d: %v", i, err)
		case !bytes.Equal(f.Pix, s.frames[i].Pix) || StampOf(r.Info().Timeline, i) != s.stamps[i]:
			tb.Fatalf("frame %d passes for good, with wrong samples or stamp", i)
		}
		if i > 0 && r.Info().Number(i) <= r.Info().Number(i-1) {
			tb.Fatalf("the number of frame %d does not rise", i)
		}
	}
	return lost
}

func rebuilt(tb testing.TB, r *Reader) ([]byte, error) {
	var out memoryFile
	b := r.NewRebuilder(tb.Context(), &out)
	for i := range r.Info().Frames {
		f, err := frame.Read(tb.Context(), r.Stored(), i)
		if err == nil {
			_, err = b.Frame(i, f)
		}
		if err != nil {
			return nil, err
		}
	}
	err := b.Finish()
	return out.Bytes(), err
}
