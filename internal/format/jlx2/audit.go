package jlx2

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/frame"
)

const (
	// maxFaults bounds the list that Audit returns.
	maxFaults = 100
	// maxAuditedBody bounds every body but a frame's.
	maxAuditedBody = MaxDescription
)

var recordNames = map[kind]string{
	kindDescription: "a copy of the header",
	kindPage:        "a part of the index",
	kindTable:       "a part of the index",
	kindScript:      "a part of the data for restoring the original",
	kindEnd:         "the end record",
}

// Audit checks every byte of the file but the frames' blocks, which Read
// checks, and returns what is wrong.
func (r *Reader) Audit(ctx context.Context) ([]string, error) {
	f := r.index.file
	faults := slices.Clone(r.info.Warnings)
	report := func(from, to int64, what string) {
		if from < to && len(faults) < maxFaults {
			faults = append(faults, fmt.Sprintf("bytes %d to %d are damaged: %s", from, to-1, what))
		}
	}
	start, err := f.Bytes(nil, 0, len(signature))
	if err != nil {
		return nil, err
	}
	if string(start) != signature {
		report(0, dataStart, "the signature")
	}
	const noRecord = "they hold no whole record"
	w, checked := newWalker(f, r.index.seed, dataStart), dataStart
	for rec := range w.records(ctx) {
		report(checked, rec.offset, noRecord)
		checked = rec.end()
		if rec.kind == kindFrame {
			continue
		}
		if _, err := rec.readBody(f, maxAuditedBody); errors.Is(err, frame.ErrDamaged) {
			report(rec.offset, rec.end(), cmp.Or(recordNames[rec.kind], "a record of a later version"))
		} else if err != nil {
			return nil, err
		}
	}
	report(checked, f.Size, noRecord)
	return faults, w.err
}
