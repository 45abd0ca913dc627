package archive

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// A Report is the outcome of Verify.
type Report struct {
	Frames, Damaged int
	// Faults say what is wrong outside the frames.
	Faults []string
	// Checksums says that the format has them. Without, damage that still
	// decodes goes unnoticed.
	Checksums bool
	// Originals names the files that were rebuilt and had the right SHA-256.
	Originals []string
}

// Sound reports whether nothing is wrong.
func (r Report) Sound() bool { return r.Damaged == 0 && len(r.Faults) == 0 }

// Assurance says how much a sound report vouches for.
func (r Report) Assurance() string {
	frames := units.Count(r.Frames, "frame")
	switch {
	case !r.Checksums:
		return frames + " decoded without error; this format has no checksums"
	case len(r.Originals) == 0:
		return frames + " intact, all checksums right"
	}
	return frames + " intact, all checksums right; restores " + strings.Join(r.Originals, " and ") + " byte for byte"
}

// Verify decodes every frame of a source as its container opened it, and calls
// damaged for each that fails. A file that is cut short or unfinished has a
// fault, and in a JLX2 file every other byte is checked too.
func Verify(ctx context.Context, s *scheduler.Scheduler, src frame.Source, report progress.Func, damaged func(frame.Number, error)) (Report, error) {
	v := verification{source: src, progress: report, visit: func(index int, _ *frame.Frame, err error) error {
		if err != nil {
			damaged(src.Info().Number(index), err)
		}
		return nil
	}}
	return v.run(ctx, s)
}

// An auditor can check the parts of its file that are not frames.
type auditor interface {
	Audit(ctx context.Context) (faults []string, err error)
}

// concealed returns a fault if the decoder of a source has hidden damage in the
// frames read so far.
func concealed(src frame.Source) []string {
	if video, ok := src.(interface{ Concealed() string }); ok && video.Concealed() != "" {
		return []string{"ffmpeg painted over damage in the video, so some pixels are made up (" + video.Concealed() + ")"}
	}
	return nil
}

type verification struct {
	source   frame.Source
	progress progress.Func
	// visit gets each stored frame or its error, and may end the verification.
	visit func(index int, f *frame.Frame, err error) error

	report Report
	// rebuilder is nil if there are no originals, or once they are past saving.
	rebuilder *jlx2.Rebuilder
}

func (v *verification) run(ctx context.Context, s *scheduler.Scheduler) (Report, error) {
	v.report.Frames = v.source.Info().Frames
	var originals []jlx2.Original
	if r, ok := v.source.(*jlx2.Reader); ok {
		v.source, v.report.Checksums, originals = r.Stored(), true, r.Description().Originals
		if len(originals) > 0 {
			v.rebuilder = r.NewRebuilder(ctx, slices.Repeat([]io.Writer{io.Discard}, len(originals)))
		}
	}
	if err := eachFrame(ctx, s, v.source, "Checking", v.progress, v.frame); err != nil {
		return v.report, err
	}
	if v.rebuilder != nil {
		v.giveUpOriginals(v.rebuilder.Finish())
	}
	if v.rebuilder != nil {
		for _, original := range originals {
			v.report.Originals = append(v.report.Originals, safeName(original.Name))
		}
	}
	v.report.Faults = append(v.report.Faults, concealed(v.source)...)
	if a, ok := v.source.(auditor); ok {
		faults, err := a.Audit(ctx)
		if err != nil {
			faults = append(faults, err.Error())
		}
		v.report.Faults = append(faults, v.report.Faults...)
	}
	return v.report, ctx.Err()
}

func (v *verification) frame(index int, f *frame.Frame, err error) error {
	if err != nil {
		v.report.Damaged++
		v.giveUpOriginals(errors.New("a frame is damaged"))
	} else if v.rebuilder != nil {
		v.giveUpOriginals(v.rebuilder.Frame(index, f))
	}
	return v.visit(index, f, err)
}

func (v *verification) giveUpOriginals(cause error) {
	if cause != nil && v.rebuilder != nil {
		v.rebuilder = nil
		v.report.Faults = append(v.report.Faults, "the original cannot be restored: "+cause.Error())
	}
}

// eachFrame calls visit with every frame of src, or with the reason why it
// cannot be read.
func eachFrame(ctx context.Context, s *scheduler.Scheduler, src frame.Source, doing string, report progress.Func, visit func(int, *frame.Frame, error) error) error {
	stream := s.Open(src)
	defer stream.Close()
	cursor := stream.NewPass(scheduler.Background, src.Info().All())
	defer cursor.Close()
	for index := range src.Info().Frames {
		lease, err := cursor.Get(ctx, index)
		switch {
		case err == nil:
			err = visit(index, lease.Frame(), nil)
			lease.Release()
		case ctx.Err() == nil && !errors.Is(err, scheduler.ErrClosed):
			err = visit(index, nil, err)
		}
		if err != nil {
			return err
		}
		report.Report(progress.Report{Doing: doing, Done: index + 1, Total: src.Info().Frames})
	}
	return nil
}
