// Package hpv reads the .dat files of Shimadzu's HPV cameras.
package hpv

import (
	"cmp"
	"context"
	"math"
	"strconv"

	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// A file is a date, and from firstEntry a chain of entries, each followed by its data.
const (
	firstEntry = 20
	entrySize  = 14
	maxEntries = 4096
	// slotSize is that of a stamp, which is nanoseconds as text.
	slotSize = 24
)

type tag uint32

const (
	tagInterval tag = 0x30073030
	tagWidth    tag = 0x60036060
	tagHeight   tag = 0x60046060
	tagFrames   tag = 0x60056060
	tagStamps   tag = 0x60066060
	tagPixels   tag = 0xa001a0a0
)

// An entry is where its data is.
type entry struct{ offset, size int64 }

// readEntry reports whether r, which is from an offset in the file, is an entry.
func readEntry(r storage.Record, offset int64) (e entry, ok bool) {
	typeSizes := [...]int64{1, 2, 4, 16}
	if r.U16(4) >= len(typeSizes) || int64(r.U32(10)) != offset+entrySize {
		return e, false
	}
	return entry{offset + entrySize, typeSizes[r.U16(4)] * int64(r.U32(6))}, true
}

// entries follows the chain as far as it is sound, and returns where that is.
func entries(f *storage.File) (all map[tag]entry, end int64) {
	all, end = make(map[tag]entry), firstEntry
	for range maxEntries {
		r, err := f.Bytes(nil, end, entrySize)
		e, ok := readEntry(r, end)
		if err != nil || !ok {
			break
		}
		all[tag(r.U32(0))], end = e, e.offset+e.size
	}
	return all, end
}

// Recognise reports whether f, which begins with head, is such a file. There is no
// signature, so the chain must lead to the picture's size.
func Recognise(f *storage.File, head []byte) bool {
	if _, ok := readEntry(storage.Record(head).Part(firstEntry, entrySize), firstEntry); !ok {
		return false
	}
	all, _ := entries(f)
	return all[tagWidth].size > 0 && all[tagHeight].size > 0
}

// Open reads the entries of a file.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	all, end := entries(f)
	value := func(t tag) storage.Record {
		r, _ := f.Bytes(nil, all[t].offset, int(min(all[t].size, slotSize)))
		return r
	}
	number := func(t tag) int { return storage.Record(append(value(t), 0, 0)).I32(0) }
	pixels, found := all[tagPixels]
	if !found {
		return nil, storage.Damaged("this Shimadzu file is cut short before its pixels; copy or save the recording again")
	}
	frames := strided.Frames{Form: strided.Samples(number(tagWidth), number(tagHeight), 16), Start: pixels.offset}
	frames.Packing.FlipV = true
	if err := frames.Validate(); err != nil {
		return nil, err
	}
	frames.Stride = int64(frames.Size())
	stored := pixels.size / frames.Stride
	stated := cmp.Or(int64(number(tagFrames)), stored)
	if pixels.size%frames.Stride != 0 || stated < 1 || stated > stored {
		return nil, storage.Damaged("this Shimadzu file states %d frames of %v, but has %d bytes of pixels", stated, frames.Layout, pixels.size)
	}
	info := f.Facts("hpv")
	if err := frames.Count(f, info, stated, 0); err != nil {
		return nil, err
	}
	if stated < stored {
		info.OmitSurplus(stored - stated)
	}
	if end > f.Size && int64(info.Frames) == stated {
		info.Fault("the file is cut short after its frames")
	}
	head, _ := f.Head(firstEntry)
	info.Note("Saved", storage.SystemTime(head))
	if interval, ok := picoseconds(value(tagInterval)); ok {
		info.Rate = storage.Rate(float64(frame.Second) / float64(interval))
	}
	steady := frame.Steady{Rate: info.Rate}
	info.Timeline = steady
	if slots := all[tagStamps]; slots.size >= int64(info.Frames)*slotSize && f.Holds(slots.offset, slots.size) {
		if err := readTimes(f, info, steady, slots.offset); err != nil {
			return nil, err
		}
	}
	return frames.Open(ctx, f, info)
}

func picoseconds(slot storage.Record) (t frame.Time, ok bool) {
	nanoseconds, err := strconv.ParseFloat(slot.Text(0, len(slot)), 64)
	return frame.Seconds(nanoseconds / 1e9), err == nil && !math.IsNaN(nanoseconds)
}

func readTimes(f *storage.File, info *storage.Facts, steady frame.Steady, offset int64) error {
	const unreadable = math.MaxInt64 / 2
	clock := stamps.Stamps{PerSecond: uint64(frame.Second), Scattered: true, At: func(index int) (int64, error) {
		slot, err := f.Bytes(nil, offset+int64(index)*slotSize, slotSize)
		if t, ok := picoseconds(slot); ok {
			return int64(t), nil
		}
		return unreadable, err
	}}
	if err := clock.Apply(info, steady); err != nil {
		return err
	}
	first, err := clock.At(0)
	info.NoteIf(info.Stamped && first != unreadable, "First frame", "at %s on the camera's clock", units.Duration(frame.Time(first)))
	return err
}
