package archive

import (
	"context"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/rehash"
	"example.org/jlx/internal/workspace/identity"
)

// A watch proves that what a conversion stored is what the files hold at its end. Sizes
// and times of change cannot: a copy may keep them, and so may a write to a memory map.
type watch struct {
	Input
	files *inputFiles
	// byContent says that the files' checksums are compared. It is too slow for a few
	// frames of a long recording, and an archive has checksums of its own.
	byContent bool
	// suspects are stored frames that the script does not tie to the files' bytes.
	suspects []frameSum
}

type frameSum struct {
	index int
	sum   uint32
}

func sumOf(f *frame.Frame) uint32 { return rehash.Checksum(f.Pix) }

// begin refuses a recording that has changed since it was opened. With a script, the
// checksums come from the bytes that go into it.
func (w *watch) begin(ctx context.Context, o Options, scripted bool) error {
	if w.Stamp != "" && w.Stamp != identity.Of(w.Source).Stamp {
		return w.changed()
	}
	_, isArchive := w.Source.(*jlx2.Reader)
	w.byContent = !isArchive && w.Frames.Len() == w.Source.Info().Frames
	if !w.byContent || scripted {
		return nil
	}
	return w.files.eachSum(ctx, "Reading the original", o.Progress, func(f *inputFile, sum uint32) error {
		f.sum = sum
		return nil
	})
}

func (w *watch) changed() error { return changedError(w.Source.Info().Name) }

// suspect notes a frame to compare with the files at the end.
func (w *watch) suspect(f frameSum) { w.suspects = append(w.suspects, f) }

// end fails unless the files still give the facts, the frames and the bytes that were stored.
func (w *watch) end(ctx context.Context, o Options, asCodes bool) error {
	if err := w.compareAfresh(ctx, asCodes); err != nil {
		return err
	}
	if w.byContent {
		err := w.files.eachSum(ctx, "Reading the original again", o.Progress, func(f *inputFile, sum uint32) error {
			if sum != f.sum {
				return changedError(f.path)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	for i := range w.files.list {
		if f := &w.files.list[i]; f.snapshot == nil && !f.looksUnchanged() {
			return changedError(f.path)
		}
	}
	return nil
}

// compareAfresh opens the recording by its name again, and compares its facts and the suspects.
func (w *watch) compareAfresh(ctx context.Context, asCodes bool) error {
	if w.Reopen == nil || len(w.files.list) == 0 {
		return nil
	}
	fresh, err := w.Reopen(ctx)
	if err != nil {
		return cancelledOr(ctx, w.changed())
	}
	defer fresh.Close()
	if !haveSameFacts(w.Source.Info(), fresh.Info()) {
		return w.changed()
	}
	if asCodes {
		fresh, _ = codesOf(fresh)
	}
	batch := []frame.Request{{Frame: frame.New(fresh.Info().Layout)}}
	for _, suspect := range w.suspects {
		batch[0].Index = suspect.index
		fresh.Read(ctx, batch)
		if batch[0].Err != nil || sumOf(batch[0].Frame) != suspect.sum {
			return cancelledOr(ctx, w.changed())
		}
	}
	return nil
}

func cancelledOr(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func haveSameFacts(a, b *frame.Info) bool {
	if a.Layout != b.Layout || a.Frames != b.Frames || a.Rate != b.Rate || a.StoredBytes != b.StoredBytes ||
		a.RedGain != b.RedGain || a.BlueGain != b.BlueGain || a.Black != b.Black || a.White != b.White ||
		a.Bursts != b.Bursts || a.PixelAspect != b.PixelAspect || a.Inexact != b.Inexact ||
		!slices.Equal(a.Metadata, b.Metadata) || !slices.Equal(a.Files, b.Files) {
		return false
	}
	// A recording may have millions of stamps, and another take differs in most.
	const mostStamps = 1 << 16
	for i := 0; i < a.Frames; i += 1 + a.Frames/mostStamps {
		if jlx2.StampOf(a.Timeline, i) != jlx2.StampOf(b.Timeline, i) {
			return false
		}
	}
	return true
}
