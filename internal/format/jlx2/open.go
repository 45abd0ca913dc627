package jlx2

import (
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
	body, err := findDescription(ctx, f, end.description)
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
	x := &index{file: f, seed: seedOf(body), description: d}
	var warnings []string
	if endErr != nil || x.open(end) != nil {
		if x.frames, err = x.survey(ctx); err != nil {
			return nil, err
		}
		warnings = append(warnings, fmt.Sprintf("the file was not ended properly, or is cut short or damaged; frames found without its index: %d", x.frames))
	}
	if x.frames == 0 {
		return nil, blockfile.Damaged("the file holds no whole frame; copy or make the recording again")
	}
	return &Reader{index: x, codec: c, keys: newKeyCache(d.Stored()), table: d.Table, info: frame.Info{
		Layout: d.Layout, Format: "jlx2", Codec: string(d.Codec), Frames: x.frames,
		Timeline: x, Rate: d.Rate, HeaderRate: d.HeaderRate, Stamped: d.Stamped, Triggered: d.Triggered,
		RedGain: d.RedGain, BlueGain: d.BlueGain, Metadata: slices.Clone(d.Metadata),
		Warnings: warnings, Files: []string{f.Path}, StoredBytes: f.Size,
	}}, nil
}

// findDescription returns the first sound copy: one of the two at the start,
// or the one at the offset that the end record gives.
func findDescription(ctx context.Context, f blockfile.File, lastCopy int64) ([]byte, error) {
	var failure error
	for _, from := range []int64{dataStart, max(dataStart, lastCopy)} {
		w := newWalker(f, 0, from)
		w.limit = min(f.Size, from+MaxDescription+2*maxHeaderSize)
		for r := range w.records(ctx) {
			if r.kind != kindDescription {
				continue
			}
			body, err := r.readBody(f, MaxDescription)
			if err == nil {
				return body, nil
			}
			failure = err
		}
		if w.err != nil {
			failure = w.err
		}
	}
	if failure == nil || errors.Is(failure, frame.ErrDamaged) {
		failure = blockfile.Damaged("no sound copy of the JLX2 header is left; copy the recording again")
	}
	return nil, failure
}
