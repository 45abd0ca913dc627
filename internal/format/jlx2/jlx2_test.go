package jlx2

import (
	"bytes"
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"sync"
	"testing"
	"testing/synctest"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/testkit/fixture"
)

// eachKind runs a test with a codec that has key frames, and with one that has none.
func eachKind(t *testing.T, frames int, test func(*testing.T, *sample)) {
	for _, name := range []codec.Name{codec.LX2, codec.Fast} {
		t.Run(string(name), func(t *testing.T) { test(t, newSample(t, name, frames)) })
	}
}

func TestEverythingWrittenIsRead(t *testing.T) {
	for _, frames := range []int{1, pageFrames, pageFrames + 1} {
		eachKind(t, frames, func(t *testing.T, s *sample) {
			r := must(Open(t.Context(), inMemory(s.data)))
			if !reflect.DeepEqual(*r.Description(), s.Description) {
				t.Errorf("got %+v, want %+v", *r.Description(), s.Description)
			}
			if faults := must(r.Audit(t.Context())); r.Info().Frames != frames || s.lost(t, r) != nil || faults != nil {
				t.Errorf("%d of %d frames; faults: %q", r.Info().Frames, frames, faults)
			}
			if got, err := rebuilt(t, r); err != nil || !bytes.Equal(got, s.original) {
				t.Errorf("the original differs: %v", err)
			}
		})
	}
}

func TestFlipInAnyByteIsReportedAndCostsOneGroupAtMost(t *testing.T) {
	eachKind(t, 7, func(t *testing.T, s *sample) {
		for at := range s.data {
			data := slices.Clone(s.data)
			data[at] ^= 1 << (at % 8)
			r, err := Open(t.Context(), inMemory(data))
			if err != nil || !Recognise(data) || !reflect.DeepEqual(*r.Description(), s.Description) || r.Info().Frames != len(s.frames) {
				t.Fatalf("byte %d: the file does not open whole: %v", at, err)
			}
			lost := s.lost(t, r)
			if len(lost) == 0 && len(must(r.Audit(t.Context()))) == 0 {
				t.Fatalf("byte %d: the damage goes unreported", at)
			}
			if len(lost) > 0 && s.groupOf(lost[0]) != s.groupOf(lost[len(lost)-1]) {
				t.Fatalf("byte %d costs the frames %v", at, lost)
			}
			if got, err := rebuilt(t, r); err == nil && !bytes.Equal(got, s.original) {
				t.Fatalf("byte %d: a wrong original passes", at)
			}
		}
	})
}

func TestFileCutAnywhereOpensWithItsWholeFrames(t *testing.T) {
	eachKind(t, 7, func(t *testing.T, s *sample) {
		for size := range len(s.data) {
			whole, _ := slices.BinarySearch(s.ends, size+1)
			r, err := Open(t.Context(), inMemory(s.data[:size]))
			switch {
			case whole == 0 && errors.Is(err, frame.ErrDamaged):
			case err != nil:
				t.Fatalf("cut at %d: %v", size, err)
			case r.Info().Frames != whole || s.lost(t, r) != nil || len(r.Info().Warnings) == 0:
				t.Fatalf("cut at %d: %d frames, want %d; warnings: %q", size, r.Info().Frames, whole, r.Info().Warnings)
			}
		}
	})
}

func TestWideDamageCostsOnlyTheFramesThatItHits(t *testing.T) {
	s := newSample(t, codec.LX2, 2*pageFrames+50)
	wipe := func(from, to int) []byte {
		data := slices.Clone(s.data)
		clear(data[from:to])
		return data
	}
	const edge = 2 * pageFrames
	table := int(must(Open(t.Context(), inMemory(s.data))).index.table)
	aroundPage := wipe(s.ends[edge-3], s.ends[edge+1])
	for _, test := range []struct {
		name string
		data []byte
		lost []int
	}{
		{"the start of the file", wipe(0, s.ends[1]), []int{0, 1}},
		{"a page and the frames around it", aroundPage, []int{edge - 2, edge - 1, edge, edge + 1}},
		{"the same and the end", aroundPage[:len(s.data)-1], []int{edge - 2, edge - 1, edge, edge + 1}},
		{"the page table", wipe(table, table+3*8), nil},
		{"bytes removed", slices.Delete(slices.Clone(s.data), s.ends[9], s.ends[11]), []int{10, 11}},
		{"bytes added", slices.Insert(slices.Clone(s.data), s.ends[9], marker, 'F', 200), nil},
		{"another recording appended", slices.Concat(s.data, newSample(t, codec.LX2, 3*pageFrames).data), nil},
	} {
		r, err := Open(t.Context(), inMemory(test.data))
		if err != nil {
			t.Fatalf("%s: %v", test.name, err)
		}
		if lost := s.lost(t, r); r.Info().Frames != len(s.frames) || !slices.Equal(lost, test.lost) || len(must(r.Audit(t.Context()))) == 0 {
			t.Errorf("%s: lost %v of %d frames, want %v", test.name, lost, r.Info().Frames, test.lost)
		}
	}
}

type watchedReader struct {
	io.ReaderAt
	reads int
	err   error
}

func (w *watchedReader) ReadAt(p []byte, offset int64) (int, error) {
	w.reads++
	if w.err != nil {
		return 0, w.err
	}
	return w.ReaderAt.ReadAt(p, offset)
}

func openWatched(t *testing.T, s *sample) (*Reader, *watchedReader) {
	w := &watchedReader{ReaderAt: bytes.NewReader(s.data)}
	return must(Open(t.Context(), blockfile.File{ReaderAt: w, Size: int64(len(s.data))})), w
}

func TestOpeningCostsTheSameForAnyLength(t *testing.T) {
	_, short := openWatched(t, newSample(t, codec.LX2, 2))
	_, long := openWatched(t, newSample(t, codec.LX2, 3*pageFrames))
	if short.reads != long.reads {
		t.Errorf("%d reads for a short file, %d for a long one", short.reads, long.reads)
	}
}

func TestReadErrorIsNotDamageAndStatesNoTime(t *testing.T) {
	s := newSample(t, codec.LX2, 4)
	r, w := openWatched(t, s)
	w.err = errors.New("input/output error")
	_, err := frame.Read(t.Context(), r, 2)
	if _, known := r.Info().Time(2); !errors.Is(err, w.err) || errors.Is(err, frame.ErrDamaged) || known {
		t.Errorf("got %v; time known: %v", err, known)
	}
	w.err = nil
	if s.lost(t, r) != nil {
		t.Error("frames stay lost after the drive is back")
	}
}

type countingCodec struct {
	blockfile.Decoder
	decodes int
}

func (c *countingCodec) Decode(ctx context.Context, jobs []codec.Job) {
	c.decodes += len(jobs)
	c.Decoder.Decode(ctx, jobs)
}

func TestFrameCostsTwoDecodesAndItsGroupOneEach(t *testing.T) {
	s := newSample(t, codec.Fast, 4*sampleGroup)
	r := must(Open(t.Context(), inMemory(s.data)))
	counter := &countingCodec{Decoder: r.codec}
	r.codec = counter
	must(frame.Read(t.Context(), r, 2*sampleGroup-1))
	if counter.decodes != 2 {
		t.Errorf("one frame took %d decodes", counter.decodes)
	}
	s.lost(t, r)
	if counter.decodes != 1+len(s.frames) {
		t.Errorf("%d frames took %d decodes", len(s.frames), counter.decodes)
	}
}

func TestRunFindsEachLaterKeyReadyInEitherDirection(t *testing.T) {
	s := newSampleInGroups(t, codec.Fast, 3*GroupLength+5, GroupLength)
	for _, backwards := range []bool{false, true} {
		r := must(Open(t.Context(), inMemory(s.data)))
		counter := &countingCodec{Decoder: r.codec}
		r.codec = counter
		for n := range s.frames {
			index := n
			if backwards {
				index = len(s.frames) - 1 - n
			}
			if n > 0 && r.keys.position(s.groupOf(index)) < 0 {
				t.Errorf("backwards %v: frame %d had to decode its key", backwards, index)
			}
			if !bytes.Equal(must(frame.Read(t.Context(), r, index)).Pix, s.frames[index].Pix) {
				t.Errorf("backwards %v: frame %d is wrong", backwards, index)
			}
		}
		if counter.decodes != len(s.frames) {
			t.Errorf("backwards %v: %d frames took %d decodes", backwards, len(s.frames), counter.decodes)
		}
	}
}

type yieldingCodec struct{ blockfile.Decoder }

func (c yieldingCodec) Decode(ctx context.Context, jobs []codec.Job) {
	if pace.Yield(ctx) == nil {
		c.Decoder.Decode(ctx, jobs)
	}
}

func TestReadDoesNotWaitForAKeyThatIsHeldAtTheGate(t *testing.T) {
	fixture.Watchdog(t)
	s := newSample(t, codec.Fast, sampleGroup)
	r := must(Open(t.Context(), inMemory(s.data)))
	r.codec = yieldingCodec{r.codec}
	synctest.Test(t, func(t *testing.T) {
		var gate pace.Gate
		gate.Shut()
		defer gate.Open()
		go func() { must(frame.Read(pace.With(context.Background(), &gate), r, 1)) }()
		synctest.Wait()
		if f := must(frame.Read(t.Context(), r, 2)); !bytes.Equal(f.Pix, s.frames[2].Pix) {
			t.Error("wrong samples")
		}
	})
}

func TestReadersShareMoreKeysThanAreCached(t *testing.T) {
	fixture.Watchdog(t)
	s := newSample(t, codec.Fast, 3*maxCachedKeys*sampleGroup)
	r := must(Open(t.Context(), inMemory(s.data)))
	var readers sync.WaitGroup
	for stride := 5; stride < 9; stride++ {
		readers.Go(func() {
			batch := make([]frame.Request, 40)
			for i := range batch {
				batch[i] = frame.Request{Index: i * stride % len(s.frames), Frame: frame.New(s.Layout)}
			}
			r.Read(t.Context(), batch)
			for _, request := range batch {
				if request.Err != nil || !bytes.Equal(request.Frame.Pix, s.frames[request.Index].Pix) {
					t.Errorf("frame %d is wrong: %v", request.Index, request.Err)
				}
			}
		})
	}
	readers.Wait()
}

func TestTableTurnsCodesIntoSamples(t *testing.T) {
	other := Table{usualCodeBits, []uint16{214: 1, 149: 2, 220: 3, 155: 4, usualTableSize - 1: 0}}
	for table, want := range map[*Table][]uint16{PhantomTable(): {223, 144, 232, 150}, &other: {1, 2, 3, 4}} {
		var b builder
		table.appendTo(&b)
		f := frame.New(frame.Layout{Width: 4, Height: 1, Bits: 12, Pixel: frame.Grey})
		copy(f.Pix16(), []uint16{214, 149, 220, 155})
		parseTable(&cursor{data: b}).apply(f)
		if !slices.Equal(f.Pix16(), want) {
			t.Errorf("got %v, want %v", f.Pix16(), want)
		}
	}
}

func TestTableOfAnySizeIsAFactThatOlderReadersRefuse(t *testing.T) {
	for _, c := range []struct {
		table   Table
		isValid bool
	}{
		{Table{12, []uint16{9, 9, 65535, 3}}, true}, {Table{16, make([]uint16, maxTableSize)}, true}, {Table{11, make([]uint16, usualTableSize)}, true},
		{Table{8, []uint16{1}}, false}, {Table{17, []uint16{1}}, false}, {Table{12, nil}, false},
	} {
		d := Description{Layout: frame.Layout{Width: 1, Height: 1, Bits: 16, Pixel: frame.Grey}, Table: &c.table}
		back, err := parseDescription(d.bytes())
		if c.isValid != (err == nil) || c.isValid && (back.Stored().Bits != c.table.CodeBits || !slices.Equal(back.Table.Samples, c.table.Samples)) {
			t.Errorf("%d entries for %d bits: %v", len(c.table.Samples), c.table.CodeBits, err)
		}
		if _, err := parseDescription(bytes.Replace(d.bytes(), []byte("Table"), []byte("Tabla"), 1)); !errors.Is(err, frame.ErrUnsupported) {
			t.Errorf("a reader without the fact: %v", err)
		}
	}
}

func TestLaterVersionIsRefusedByName(t *testing.T) {
	if _, err := parseDescription([]byte{version + 1}); !errors.Is(err, frame.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}
