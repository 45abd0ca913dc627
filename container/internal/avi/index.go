package avi

import (
	"cmp"
	"context"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
)

// An index is the places of a stream's frames.
type index struct {
	*stream
	minSize int64
	// size is that of the first frame; a smaller chunk holds no picture.
	size             int64
	offsets, numbers storage.Runs
	// chunks counts the dropped frames too, and end follows the last of them.
	chunks, end int64
	cut         bool
}

// build uses the file's own indexes as far as they are sound, and from there
// walks the chunks.
func (x *index) build(ctx context.Context) error {
	x.end = x.movi + 4
	x.readSuperIndex(ctx)
	if x.chunks == 0 {
		x.readOldIndex(ctx)
	}
	return x.walk(ctx)
}

// add appends a frame's chunk, if it is whole and follows the one before.
func (x *index) add(offset, size int64) bool {
	if x.chunks > x.Size/chunkHeader || size > 0 && (offset < x.end+chunkHeader || !x.Holds(offset, size)) {
		return false
	}
	if size >= max(x.minSize, x.size) {
		x.size = cmp.Or(x.size, size)
		x.offsets.Add(offset)
		x.numbers.Add(x.chunks)
	}
	x.chunks++
	if offset > x.end && x.Holds(offset, size) {
		x.end = offset + size + size&1
	}
	return true
}

func (x *index) isFrame(chunk storage.Record) bool {
	return len(chunk) >= 4 && string(chunk[:2]) == x.id && chunk[2] == 'd' && (chunk[3] == 'b' || chunk[3] == 'c')
}

// beginsFrame reports whether the pixels of a frame's chunk begin at offset.
func (x *index) beginsFrame(offset int64) bool {
	chunk, _ := x.Bytes(nil, offset-chunkHeader, chunkHeader)
	return x.isFrame(chunk)
}

// readSuperIndex reads OpenDML's index of indexes.
func (x *index) readSuperIndex(ctx context.Context) {
	const entries, superEntry, entry, notKey = 24, 16, 8, 1 << 31
	w := storage.NewWindow(x.File)
	for i := 0; i < x.superIndex.U32(4) && ctx.Err() == nil; i++ {
		at := x.superIndex.I64(entries+i*superEntry) + chunkHeader
		head, err := x.Bytes(nil, at, entries)
		if err != nil || head.U16(0) != entry/4 || !x.isFrame(head.Part(8, 4)) || head.U32(4) == 0 {
			return
		}
		for k := range int64(head.U32(4)) {
			e, err := w.Bytes(at+entries+k*entry, entry)
			offset := head.I64(12) + int64(e.U32(0))
			if err != nil || offset < x.end || k == 0 && !x.beginsFrame(offset) || !x.add(offset, int64(e.U32(4)&^notKey)) {
				return
			}
		}
	}
}

// readOldIndex reads idx1, whose offsets count from the word "movi" or from the
// start of the file.
func (x *index) readOldIndex(ctx context.Context) {
	const entry = 16
	head, _ := x.Bytes(nil, x.moviEnd, chunkHeader)
	if head.ID(0) != "idx1" {
		return
	}
	w, base := storage.NewWindow(x.File), x.movi+chunkHeader
	for k := int64(0); k < int64(head.U32(4)/entry) && ctx.Err() == nil; k++ {
		e, err := w.Bytes(x.moviEnd+chunkHeader+k*entry, entry)
		if err != nil || e.U32(0) == 0 {
			return
		}
		if !x.isFrame(e) {
			continue
		}
		if x.chunks == 0 && int64(e.U32(8)) > x.movi && x.beginsFrame(chunkHeader+int64(e.U32(8))) {
			base = chunkHeader
		}
		if offset := base + int64(e.U32(8)); x.chunks == 0 && !x.beginsFrame(offset) || !x.add(offset, int64(e.U32(12))) {
			return
		}
	}
}

// walk finds the frames after the last one known, in this list and all later ones.
func (x *index) walk(ctx context.Context) error {
	w := storage.NewWindow(x.File)
	for at := x.end; x.Holds(at, chunkHeader); {
		head, err := w.Bytes(at, chunkHeader)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		size := int64(head.U32(4))
		switch id := head.ID(0); {
		case id == "RIFF" || id == "LIST":
			size = 4
		case x.isFrame(head):
			x.cut = !x.add(at+chunkHeader, size)
		case id == x.id+"pc":
			return ErrCompressed
		case strings.ContainsFunc(id, func(r rune) bool { return r < ' ' || r > '~' }):
			return nil
		}
		at += chunkHeader + size + size&1
	}
	return nil
}

// timeline leaves a gap in the numbers for each dropped frame.
type timeline struct {
	frame.Steady
	numbers *storage.Runs
}

func (t timeline) Number(index int) frame.Number { return frame.Number(t.numbers.At(index)) }

func (t timeline) Time(index int) (frame.Time, bool) { return t.Steady.Time(int(t.Number(index))) }

func (x *index) describe(info *storage.Facts) error {
	held := int64(x.offsets.Len())
	dropped := x.chunks - held
	stated := int64(x.header.I32(atCount))
	if stated > 0 {
		stated = max(stated-dropped, held)
	}
	if err := info.Count(stated, held); err != nil {
		return err
	}
	if x.cut && stated == held {
		info.Fault("the file is cut short within a frame: it holds %d whole ones", held)
	}
	tracks.WarnOfDropped(info, dropped)
	info.Rate = x.rate()
	info.Timeline = timeline{frame.Steady{Rate: info.Rate, Zero: frame.Number(x.numbers.At(0))}, &x.numbers}
	if tracks.IsForPlaying(info.Rate) {
		tracks.DoubtRate(info)
	} else if info.Rate > 0 {
		info.Note(tracks.RateSource, "the video's own")
	}
	return nil
}
