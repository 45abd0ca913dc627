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
	kindRepair:      "a part of the repair data",
	kindEnd:         "the end record",
}

// Audit checks every byte of the file but the frames' blocks, which Read
// checks. It returns what is wrong and was not repaired; see [Reader.Repairs].
func (r *Reader) Audit(ctx context.Context) ([]string, error) {
	readable := &lenient{file: r.file.File}
	if r.file.mended != nil {
		readable.file = r.file.asMended()
	}
	f := file{File: r.file.File, mended: readable}
	faults := slices.Clone(r.faults)
	report := func(from, to int64, what string) {
		if from < to && len(faults) < maxFaults {
			faults = append(faults, fmt.Sprintf("bytes %d to %d are damaged: %s", from, to-1, what))
		}
	}
	if err := f.try(checkSignature); errors.Is(err, frame.ErrDamaged) {
		report(0, dataStart, "the signature")
	} else if err != nil {
		return nil, err
	}
	const noRecord = "they hold no whole record"
	w, checked := newWalker(f, r.index.seed, dataStart), dataStart
	for rec := range w.records(ctx) {
		report(checked, rec.offset, noRecord)
		checked = rec.end()
		if rec.kind == kindFrame {
			continue
		}
		if _, err := f.body(rec, maxAuditedBody); errors.Is(err, frame.ErrDamaged) {
			report(rec.offset, rec.end(), cmp.Or(recordNames[rec.kind], "a record of a later version"))
		} else if err != nil {
			return nil, err
		}
	}
	report(checked, f.Size, noRecord)
	if readable.failure != nil {
		faults = append(faults, readable.failure.Error())
	}
	return faults, w.err
}

func checkSignature(f blockfile.File) error {
	start, err := f.Bytes(nil, 0, len(signature))
	if err == nil && string(start) != signature {
		return errChecksum
	}
	return err
}
