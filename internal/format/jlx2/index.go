package jlx2

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"sync/atomic"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

const (
	// pageFrames is the number of frames in each index page but the last.
	pageFrames  = 1024
	maxPageSize = pageFrames * 5 * binary.MaxVarintLen64
	cachedPages = 64
)

// An entry locates the record of a frame. Its size is 0 if the record is lost.
type entry struct {
	offset    int64
	size      int
	deviation deviation
}

func (e entry) end() int64 { return e.offset + int64(e.size) }

func (e entry) appendTo(b *builder, before entry) {
	b.count(int(e.offset-before.end()), e.size)
	for i, d := range e.deviation {
		b.signed(d - before.deviation[i])
	}
}

func parseEntry(c *cursor, before entry) entry {
	e := entry{offset: before.end() + int64(c.count(math.MaxInt)), size: c.count(maxBody)}
	for i, d := range before.deviation {
		e.deviation[i] = d + c.signed()
	}
	return e
}

type page struct {
	number  int
	entries []entry
}

// An index finds frames, reading pages as they are needed. It is the
// recording's [frame.Timeline] too.
type index struct {
	file        file
	seed        seed
	description *Description
	frames      int

	// table is where a finished file has the offsets of its pages, else 0.
	table int64
	// starts says where to begin walking for each page. It is nil until a
	// survey is needed.
	starts atomic.Pointer[[]int64]

	cache [cachedPages]atomic.Pointer[page]
}

// open prepares the index of a finished file.
func (x *index) open(e ending) error {
	return x.file.try(func(f blockfile.File) error {
		r, err := readHeader(f, x.seed, e.table, kindTable)
		if err == nil {
			x.frames, x.table = e.frames, r.offset+int64(r.headerSize)
		}
		return err
	})
}

// survey walks the whole file to fill in starts, and returns the number of frames.
func (x *index) survey(ctx context.Context) (frames int, err error) {
	w := newWalker(x.file, x.seed, dataStart)
	starts, before := []int64{dataStart}, dataStart
	for i, e := range w.frames(ctx) {
		for len(starts) <= i/pageFrames {
			starts = append(starts, before)
		}
		before, frames = e.offset, i+1
	}
	if w.err == nil {
		x.starts.Store(new(append(starts, before)))
	}
	return frames, w.err
}

func (x *index) entry(i int) (entry, error) {
	number := i / pageFrames
	slot := &x.cache[number%cachedPages]
	p := slot.Load()
	if p == nil || p.number != number {
		p = &page{number: number, entries: make([]entry, min(pageFrames, x.frames-number*pageFrames))}
		if err := x.load(p); err != nil {
			return entry{}, err
		}
		slot.Store(p)
	}
	return p.entries[i%pageFrames], nil
}

func (x *index) load(p *page) error {
	if x.table != 0 {
		err := x.file.try(func(f blockfile.File) error { return x.read(f, p) })
		if !errors.Is(err, frame.ErrDamaged) {
			return err
		}
	}
	from, err := x.start(p.number)
	if err != nil {
		return err
	}
	return x.rebuild(p, from)
}

// start returns an offset shortly before the frames of a page.
func (x *index) start(number int) (int64, error) {
	if x.starts.Load() == nil {
		if number == 0 {
			return dataStart, nil
		}
		if r, err := x.pageRecord(x.file.File, number-1); err == nil {
			return r.offset, nil
		}
		if _, err := x.survey(context.Background()); err != nil {
			return 0, err
		}
	}
	starts := *x.starts.Load()
	return starts[min(number, len(starts)-1)], nil
}

func (x *index) pageRecord(f blockfile.File, number int) (record, error) {
	word, err := f.Bytes(nil, x.table+8*int64(number), 8)
	if err != nil {
		return record{}, err
	}
	r, err := readHeader(f, x.seed, int64(binary.LittleEndian.Uint64(word)), kindPage)
	if err == nil && r.fields.count(MaxFrames) != number {
		err = errChecksum
	}
	return r, err
}

func (x *index) read(f blockfile.File, p *page) error {
	r, err := x.pageRecord(f, p.number)
	if err != nil {
		return err
	}
	body, err := r.readBody(f, maxPageSize)
	if err != nil {
		return err
	}
	c := &cursor{data: body}
	var e entry
	for i := range p.entries {
		e = parseEntry(c, e)
		p.entries[i] = e
	}
	if c.failed {
		return errChecksum
	}
	return nil
}

// rebuild fills a page from the frames' own headers. A lost frame has no
// picture, but needs a place on the timeline between its neighbours.
func (x *index) rebuild(p *page, from int64) error {
	clear(p.entries)
	first, last := p.number*pageFrames, p.number*pageFrames+len(p.entries)-1
	w := newWalker(x.file, x.seed, from)
	before, beforeIndex := deviation{}, -1
	for i, e := range w.frames(context.Background()) {
		if beforeIndex < 0 {
			before = e.deviation
		}
		for lost := max(first, beforeIndex+1); lost < min(i, last+1); lost++ {
			p.entries[lost-first].deviation = between(before, e.deviation, float64(lost-beforeIndex)/float64(i-beforeIndex))
		}
		if first <= i && i <= last {
			p.entries[i-first] = e
		}
		before, beforeIndex = e.deviation, i
		if i >= last {
			return nil
		}
	}
	for lost := max(first, beforeIndex+1); lost <= last; lost++ {
		p.entries[lost-first].deviation = before
	}
	return w.err
}

func between(a, b deviation, fraction float64) deviation {
	for i := range a {
		a[i] += int64(math.Round(float64(b[i]-a[i]) * fraction))
	}
	return a
}

// stamp reports false if the file can no longer be read. The cadence then
// stands in, since a timeline cannot fail.
func (x *index) stamp(i int) (Stamp, bool) {
	var e entry
	err := errChecksum
	if 0 <= i && i < x.frames {
		e, err = x.entry(i)
	}
	return x.description.Cadence.stamp(i, e.deviation), err == nil
}

// Number implements [frame.Timeline].
func (x *index) Number(i int) frame.Number {
	s, _ := x.stamp(i)
	return s.Number
}

// Time implements [frame.Timeline].
func (x *index) Time(i int) (frame.Time, bool) {
	if s, ok := x.stamp(i); ok && x.description.Timed {
		return s.Time, true
	}
	return 0, false
}

// Exposure implements [frame.Timeline].
func (x *index) Exposure(i int) frame.Time {
	if s, ok := x.stamp(i); ok {
		return s.Exposure
	}
	return 0
}
