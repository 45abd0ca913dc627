package jlx2

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/packing"
)

// A bulky file has frames of noise, and a script that is noise too.
type bulky struct {
	Description
	picture  *frame.Frame
	frames   int
	original []byte
	data     []byte
}

// newBulky repeats one frame, so that a long file is quick to make. If it is not
// restorable, it needs little more memory than its own size.
func newBulky(tb testing.TB, side, frames int, r Redundancy, restorable bool) *bulky {
	b := &bulky{frames: frames, Description: Description{
		Layout: frame.Layout{Width: side, Height: side, Bits: 8, Pixel: frame.Grey}, Codec: codec.Fast,
		Cadence: Cadence{Step: 1}, Redundancy: r, Packing: packing.Packing{Depth: 8},
	}}
	noise := rand.NewChaCha8([32]byte{1})
	b.picture = frame.New(b.Layout)
	must(noise.Read(b.picture.Pix))
	const header = 40
	for i := 0; restorable && i < frames; i++ {
		b.original = append(append(b.original, make([]byte, header)...), b.picture.Pix...)
		must(noise.Read(b.original[i*(header+b.Size()):][:header]))
		b.Originals = []Original{{Name: "a.cine", Size: int64(len(b.original))}}
	}
	var out memoryFile
	out.Grow(frames*(b.Size()+100)*103/100 + 1<<16)
	w, block := must(NewWriter(&out, &b.Description)), must(must(b.NewCodec()).Encode(tb.Context(), nil, b.picture.Pix, nil))
	script := w.NewScriptBuilder(memoryFiles{b.original})
	var err error
	for i := range frames {
		err = errors.Join(err, w.WriteFrame(b.stamp(i), 0, block))
		at := packing.Extent{Offset: int64(header + i*(header+b.Size())), Size: b.Size()}
		must(script.Frame(tb.Context(), i, b.picture, packing.Place{Packing: b.Packing, Pieces: []packing.Extent{at}}))
	}
	if err := errors.Join(err, script.Finish(tb.Context()), w.Finish()); err != nil {
		tb.Fatal(err)
	}
	b.data = out.Bytes()
	return b
}

func (b *bulky) stamp(i int) Stamp { return Stamp{Number: frame.Number(i + i/3)} }

// A harm is what a stretch of a file has suffered.
type harm string

const (
	zeroed     harm = "zeroed"
	scrambled  harm = "scrambled"
	unreadable harm = "unreadable"
)

var harms = []harm{zeroed, scrambled, unreadable}

// A harmed reader has damage from one offset to another, and shares the sound data.
type harmed struct {
	data []byte
	harm harm
	Span
}

var errSector = errors.New("input/output error")

func (h harmed) file() blockfile.File { return blockfile.File{ReaderAt: h, Size: int64(len(h.data))} }

func (h harmed) String() string {
	return fmt.Sprintf("%s from %d to %d of %d", h.harm, h.From, h.To, len(h.data))
}

func (h harmed) ReadAt(p []byte, offset int64) (int, error) {
	n, err := bytes.NewReader(h.data).ReadAt(p, offset)
	if h.harm == unreadable {
		// A drive fails in whole sectors.
		from, to := h.From/sector*sector, (h.To+sector-1)/sector*sector
		if from < offset+int64(n) && offset < to {
			return int(max(0, from-offset)), errSector
		}
	}
	for at := max(offset, h.From); at < min(offset+int64(n), h.To); at++ {
		if h.harm == zeroed {
			p[at-offset] = 0
		} else {
			p[at-offset] ^= byte(uint32(at)*2654435761>>24) | 1
		}
	}
	return n, err
}

// landmarks returns the offsets at which records of other kinds than frames begin or end,
// but for those between two repair records.
func (b *bulky) landmarks(tb testing.TB) (offsets []int64) {
	before := kindFrame
	for r := range newWalker(file{File: inMemory(b.data)}, seedOf(b.bytes()), dataStart).records(tb.Context()) {
		if r.kind != before {
			offsets = append(offsets, r.offset)
		}
		before = r.kind
	}
	return offsets
}

// stretches returns some of a size: at a stride, at both ends, and on and around each landmark.
func (b *bulky) stretches(tb testing.TB, size, stride int64) (spans []Span) {
	last := int64(len(b.data)) - size
	starts := []int64{last}
	for at := int64(0); at < last; at += stride {
		starts = append(starts, at)
	}
	for _, at := range b.landmarks(tb) {
		starts = append(starts, at-size+1, at-size/2, at-1)
	}
	for _, at := range starts {
		spans = append(spans, Span{max(0, min(at, last)), max(0, min(at, last)) + size})
	}
	return slices.Compact(spans)
}

// checkHeals fails unless all that was written can be read, and the damage is reported.
// Of the frames, it reads those within reach of the damage.
func (b *bulky) checkHeals(t *testing.T, h harmed, reach int64) {
	t.Helper()
	r, err := Open(t.Context(), h.file())
	if err != nil || r.Info().Frames != b.frames || !r.Finished() && len(b.Originals) == 0 && h.To < int64(len(h.data)) {
		t.Fatalf("%v: the file does not open whole: %v", h, err)
	}
	batch := []frame.Request{{Frame: frame.New(b.Layout)}}
	for i := range b.frames {
		e, err := r.index.entry(i)
		if err != nil || e.size == 0 || StampOf(r.Info().Timeline, i) != b.stamp(i) {
			t.Fatalf("%v: frame %d has lost its place or its stamp: %v", h, i, err)
		}
		if e.end() < h.From-reach || e.offset > h.To+reach {
			continue
		}
		batch[0].Index = i
		r.Read(t.Context(), batch)
		if batch[0].Err != nil || !bytes.Equal(batch[0].Frame.Pix, b.picture.Pix) {
			t.Fatalf("%v: frame %d is wrong: %v", h, i, batch[0].Err)
		}
	}
	if len(b.Originals) > 0 {
		if got, err := rebuilt(t, r); err != nil || !bytes.Equal(got, b.original) {
			t.Fatalf("%v: the original is not restored: %v", h, err)
		}
	}
	if faults, err := r.Audit(t.Context()); err != nil || len(faults) == 0 && len(r.Repairs()) == 0 {
		t.Fatalf("%v: the damage goes unreported: %v", h, err)
	}
}

func TestDamageAtAnyBoundaryOfAnyGroupIsRepaired(t *testing.T) {
	b := newBulky(t, 64, 50, Redundancy{Percent: 20, Group: minGroup}, true)
	for i, span := range b.stretches(t, 4096, 20011) {
		b.checkHeals(t, harmed{b.data, harms[i%len(harms)], span}, 1<<30)
	}
}

func TestSoundFileNeverReadsItsRepairData(t *testing.T) {
	reads := func(r Redundancy) int {
		b := newBulky(t, 64, 50, r, false)
		w := &watchedReader{ReaderAt: bytes.NewReader(b.data)}
		reader := must(Open(t.Context(), blockfile.File{ReaderAt: w, Size: int64(len(b.data))}))
		for i := range b.frames {
			must(frame.Read(t.Context(), reader, i))
		}
		return w.reads
	}
	if with, without := reads(Redundancy{Percent: 20, Group: minGroup}), reads(Redundancy{}); with != without {
		t.Errorf("%d reads with repair data, and %d without", with, without)
	}
}

func TestDamageBeyondRepairCostsOnlyTheFramesThatItHits(t *testing.T) {
	b := newBulky(t, 64, 50, RedundancyOf(1), false)
	sound := must(Open(t.Context(), inMemory(b.data)))
	for i, span := range b.stretches(t, 20000, 30011) {
		h := harmed{b.data, harms[i%2], span}
		r, err := Open(t.Context(), h.file())
		if err != nil {
			t.Fatalf("%v: %v", h, err)
		}
		for index := range b.frames {
			e := must(sound.index.entry(index))
			f, err := frame.Read(t.Context(), r, index)
			if isHit := e.offset < span.To && span.From < e.end(); err != nil && !isHit || err == nil && !bytes.Equal(f.Pix, b.picture.Pix) {
				t.Fatalf("%v: frame %d is lost or wrong: %v", h, index, err)
			}
		}
	}
}

func TestFileWithBothEndsLostOpensByACopyOfItsDescription(t *testing.T) {
	b := newBulky(t, 128, 150, Redundancy{}, false)
	for _, lost := range []int{4096, 1 << 20} {
		data := slices.Clone(b.data[:len(b.data)-4096])
		clear(data[:lost])
		r := must(Open(t.Context(), inMemory(data)))
		if f, err := frame.Read(t.Context(), r, 100); err != nil || !bytes.Equal(f.Pix, b.picture.Pix) || len(r.Info().Warnings) != 2 {
			t.Errorf("without the first %d bytes: %v; warnings: %q", lost, err, r.Info().Warnings)
		}
	}
}

func TestUnfinishedFileHealsInItsFullGroups(t *testing.T) {
	b := newBulky(t, 64, 50, Redundancy{Percent: 20, Group: minGroup}, false)
	r := must(Open(t.Context(), harmed{b.data[:3*minGroup], zeroed, Span{9000, 13000}}.file()))
	for i := range r.Info().Frames {
		must(frame.Read(t.Context(), r, i))
	}
	if r.Finished() || len(r.Repairs()) != 1 || r.Info().Frames < 30 {
		t.Errorf("%d frames, with the repairs %v", r.Info().Frames, r.Repairs())
	}
}

func TestCutInTheLastRepairDataIsReportedAndCostsNothing(t *testing.T) {
	b := newBulky(t, 64, 20, RedundancyOf(1), true)
	landmarks := b.landmarks(t)
	protected := int(landmarks[len(landmarks)-2])
	for size := protected; size < len(b.data); size += 97 {
		b.checkHeals(t, harmed{data: b.data[:size], Span: Span{int64(size), int64(size)}}, 0)
	}
}

func TestDriveThatComesBackIsRepairedAgain(t *testing.T) {
	b := newBulky(t, 64, 50, RedundancyOf(5), false)
	w := &watchedReader{ReaderAt: harmed{b.data, zeroed, Span{5000, 6000}}}
	r := must(Open(t.Context(), blockfile.File{ReaderAt: w, Size: int64(len(b.data))}))
	must(r.index.entry(1))
	told := 0
	r.OnRepair(func() { told++ })
	w.err = io.ErrClosedPipe
	if _, err := frame.Read(t.Context(), r, 1); !errors.Is(err, w.err) || w.reads > 50 {
		t.Errorf("got %v after %d reads", err, w.reads)
	}
	w.err = nil
	if _, err := frame.Read(t.Context(), r, 1); err != nil || told != 1 {
		t.Errorf("got %v, and was told of %d repairs", err, told)
	}
}

// The sizes step by less than the rounding of any geometry, up to five groups.
func TestDefaultRepairDataIsSmallAndOutlastsThePromisedStretches(t *testing.T) {
	r := RedundancyOf(1)
	for content := int64(950_000); content < 5*maxGroup; content += content / 997 {
		var start int64
		size, weakest := content, int64(1<<62)
		add := func(g group) {
			end, last := g.place(g.lastRecord())
			size, start = end+recordSize(len(g.fields(0)), last), g.end()
			weakest = min(weakest, int64(g.Cell*(g.ParityCells()-2)))
			if !g.IsValid() {
				t.Fatalf("%+v is not valid", g)
			}
		}
		for size >= start+r.Group+r.Group/catchUp {
			add(group{r.planFull(), start, size})
		}
		add(group{r.planLast(start, size), start, size})
		// Copies of the description count too. An unreadable stretch may spoil a sector more.
		overhead := float64(size-content)/float64(content) + 1.0/bytesPerCopyByte
		if content >= 9_800_000 && overhead > 0.0145 || size >= 1e6 && weakest < 2*sector || size >= 256e6 && weakest < 1<<20+sector {
			t.Fatalf("%d bytes grow by %.3f%%, and outlast %d", content, 100*overhead, weakest)
		}
	}
}

func TestLaterFactIsPassedOverUnlessItIsVital(t *testing.T) {
	plain := (&Description{Layout: frame.Layout{Width: 1, Height: 1, Bits: 8, Pixel: frame.Grey}}).bytes()
	for name, want := range map[string]error{"lens": nil, "Lens": frame.ErrUnsupported, "aspect": frame.ErrDamaged} {
		b := builder(slices.Clone(plain[:len(plain)-1]))
		b.count(1)
		b.text(name)
		b.text("50 mm")
		if _, err := parseDescription(b); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", name, err, want)
		}
	}
}
