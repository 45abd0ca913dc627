package jlx2

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
)

// Open reads the description and the end of a file, which the Reader then
// owns. A file without a sound end is walked to find its frames, and opens
// with a warning.
func Open(ctx context.Context, f blockfile.File) (*Reader, error) {
	end, endErr := readEnding(f)
	body, offset, err := findDescription(ctx, f, end.description)
	if err != nil {
		return nil, err
	}
	d, err := parseDescription(body)
	if err != nil {
		return nil, err
	}
	c, err := d.NewCodec()
	if err != nil {
		return nil, err
	}
	x := &index{file: file{File: f}, seed: seedOf(body), description: d}
	r := &Reader{index: x, file: x.file, codec: c, keys: newKeyCache(d.Stored()), table: d.Table, repairs: new(repairLog)}
	if d.Redundancy.Percent > 0 {
		end, endErr = r.useRepairData(end, endErr, len(body))
	}
	r.finished = endErr == nil && x.open(end) == nil
	if !r.finished {
		if x.frames, err = x.survey(ctx); err != nil {
			return nil, err
		}
		r.faults = []string{fmt.Sprintf("the file was not ended properly, or is cut short or damaged; frames found without its index: %d", x.frames)}
	}
	if x.frames == 0 {
		return nil, blockfile.Damaged("the file holds no whole frame; copy or make the recording again")
	}
	r.info = d.info()
	r.info.Frames, r.info.Timeline, r.info.Files, r.info.StoredBytes = x.frames, x, []string{f.Path}, f.Size
	r.info.Warnings = slices.Concat(r.faults, d.Cautions())
	if offset != dataStart {
		r.info.Warnings = append(r.info.Warnings, "the start of the file is damaged, so a copy of its header is used; jlx verify says what else is damaged")
	}
	return r, nil
}

// useRepairData lets reads fall back on the repair data. It returns the file's ending,
// for which the copy before the last repair data may stand in.
func (r *Reader) useRepairData(end ending, endErr error, descriptionSize int) (ending, error) {
	const lostEnd = "the end of the file is damaged or cut off, which costs repair data but no frame"
	x := r.index
	m := &mender{file: r.file.File, seed: x.seed, redundancy: x.description.Redundancy, repairs: r.repairs}
	r.file.mended, x.file.mended = m, m
	if endErr != nil {
		last, found := m.lastGroup()
		if !found || last.records != last.end() {
			return end, endErr
		}
		protected := x.file
		protected.Size = last.end()
		err := protected.try(func(f blockfile.File) (err error) {
			end, err = readEnding(f)
			return err
		})
		if err != nil {
			return end, endErr
		}
	}
	// No search for frames or script is to stray into the last repair data, which
	// has none of its own.
	protectedSize := end.description + recordSize(0, descriptionSize) + endSize
	if endErr != nil || protectedSize == r.file.Size {
		r.faults = []string{lostEnd}
	}
	if 0 < protectedSize && protectedSize < x.file.Size {
		x.file.Size = protectedSize
	}
	return end, nil
}

// ErrNoDescription is the failure of a file in which no copy of the description is found.
var ErrNoDescription = blockfile.Damaged("no sound copy of the JLX2 header is left; copy the recording again")

// descriptionReach is how far from the start a copy of the description is sought.
const descriptionReach = 4 * MaxDescription

// findDescription returns the first sound copy: one of those near the start,
// or the one at the offset that the end record gives.
func findDescription(ctx context.Context, f blockfile.File, lastCopy int64) (body []byte, offset int64, err error) {
	readable := &lenient{file: f}
	var failure error
	for _, from := range slices.Compact([]int64{dataStart, max(dataStart, lastCopy)}) {
		w := newWalker(file{File: readable.asFile()}, 0, from)
		w.limit = min(f.Size, from+descriptionReach)
		for r := range w.records(ctx) {
			if r.kind != kindDescription {
				continue
			}
			body, failure = r.readBody(w.file.File, MaxDescription)
			if failure == nil {
				return body, r.offset, nil
			}
		}
		failure = cmp.Or(w.err, failure)
	}
	if failure == nil || errors.Is(failure, frame.ErrDamaged) {
		failure = cmp.Or(readable.failure, ErrNoDescription)
	}
	return nil, 0, failure
}

// EndsAsOne reports whether a file has the end of a JLX2 file, whatever its start.
func EndsAsOne(f blockfile.File) bool {
	_, err := readEnding(f)
	return err == nil
}
