package archive

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/rehash"
	"example.org/jlx/scheduler"
)

// A Report is the outcome of Verify.
type Report struct {
	// Damaged counts the frames that are beyond repair.
	Frames, Damaged int
	// Faults say what else is wrong.
	Faults []string
	// Repairable says that nothing is lost, in spite of the faults.
	Repairable bool
	// Checksums says that the format has them. Without, damage that still
	// decodes goes unnoticed.
	Checksums bool
	// Originals and Companions name the files that were rebuilt and had the right SHA-256.
	Originals, Companions []string
	// Disagreeing counts the frames that differ from those in the originals, and
	// Uncompared those of which that could not be found out.
	Disagreeing, Uncompared int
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
	agreement := "the frames agree with what is restored"
	if r.Uncompared > 0 {
		agreement = units.Count(r.Uncompared, "frame") + " could not be compared with what is restored"
	}
	return frames + " intact, all checksums right; " + restores(r.Originals, r.Companions) + "; " + agreement
}

// Verdict says of a report that is not sound how bad things are, and what to do. It
// follows the recording's name.
func (r Report) Verdict() string {
	frames := units.Count(r.Frames, "frame")
	switch {
	case r.Repairable:
		return "is damaged, but can be repaired in full: jlx recover writes a sound copy"
	case r.Disagreeing > 0 && r.Damaged == 0:
		return "holds two different recordings: jlx restore writes the one, and jlx recover saves the frames of the other"
	case r.Damaged == 0 && !r.Checksums:
		return fmt.Sprintf("is damaged, though the %s found can be decoded: jlx recover saves those", frames)
	}
	return fmt.Sprintf("is damaged beyond repair, with %d of %s intact: jlx recover saves those", r.Frames-r.Damaged, frames)
}

func disagreement(frames int) string {
	return "the frames and the restored file disagree, in " + units.Count(frames, "frame") + ": the original was replaced or changed while it was converted"
}

// Verify decodes every frame of a source as its container opened it, and calls
// damaged for each that fails. A file that is cut short or unfinished has a fault.
// In a JLX2 file every other byte is checked too, and the frames against the originals.
func Verify(ctx context.Context, s *scheduler.Scheduler, src frame.Source, report progress.Func, damaged func(frame.Number, error)) (Report, error) {
	v := verification{source: src, progress: report, comparesUntied: true, hashed: new(rehash.Notes), damaged: func(index int, err error) error {
		damaged(src.Info().Number(index), err)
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
	// damaged gets the error of each frame that has one, and may end the verification.
	damaged func(index int, err error) error
	// summed is nil, or gets the checksum of each other frame, as it is stored.
	summed func(index int, sum uint32)
	// comparesUntied has the originals opened, if the script leaves frames untied.
	comparesUntied bool
	// hashed is empty, or what the file's writer noted as it hashed the originals.
	hashed *rehash.Notes

	report Report
	// rebuilder is nil if there are no originals, or once they are past saving.
	rebuilder *jlx2.Rebuilder
	untied    []frameSum
}

// nowhere is a [jlx2.Output] that keeps nothing.
type nowhere struct{}

func (nowhere) Write(p []byte) (int, error) { return len(p), nil }
func (nowhere) EndFile() error              { return nil }

func (v *verification) run(ctx context.Context, s *scheduler.Scheduler) (Report, error) {
	v.report.Frames = v.source.Info().Frames
	archive, isArchive := v.source.(*jlx2.Reader)
	if isArchive {
		v.source, v.report.Checksums = archive.Stored(), true
		if len(archive.Description().Originals) > 0 {
			v.rebuilder = archive.NewRebuilder(ctx, nowhere{})
			v.rebuilder.Follow(v.hashed)
		}
	}
	if err := eachFrame(ctx, s, v.source, "Checking", v.progress, v.frame); err != nil {
		return v.report, err
	}
	if v.rebuilder != nil {
		v.giveUpOriginals(v.rebuilder.Finish())
	}
	if v.rebuilder != nil {
		v.judgeOriginals(ctx, s, archive)
	}
	v.report.Faults = append(v.report.Faults, concealed(v.source)...)
	nothingLost := v.report.Sound()
	if a, ok := v.source.(auditor); ok {
		faults, err := a.Audit(ctx)
		if err != nil {
			faults, nothingLost = append(faults, err.Error()), false
		}
		v.report.Faults = append(faults, v.report.Faults...)
	}
	if isArchive {
		v.report.Faults = slices.Concat(describeRepairs(archive.Repairs()), v.report.Faults)
		// Without an end, only the originals can show that no frame is missing.
		v.report.Repairable = !v.report.Sound() && nothingLost && (archive.Finished() || v.rebuilder != nil)
	}
	return v.report, ctx.Err()
}

func (v *verification) judgeOriginals(ctx context.Context, s *scheduler.Scheduler, archive *jlx2.Reader) {
	r := &v.report
	r.Originals, r.Companions = namesIn(archive.Description())
	r.Uncompared = len(v.untied)
	if r.Uncompared > 0 && v.comparesUntied {
		if missing, err := countMissing(ctx, s, archive, v.untied, v.progress); err == nil {
			r.Uncompared, r.Disagreeing = 0, r.Disagreeing+missing
		}
	}
	if r.Disagreeing > 0 {
		r.Faults = append(r.Faults, disagreement(r.Disagreeing))
	}
}

func describeRepairs(spans []jlx2.Span) (faults []string) {
	const mostListed = 20
	for _, span := range spans[:min(len(spans), mostListed)] {
		faults = append(faults, fmt.Sprintf("there is damage within bytes %d to %d, which the repair data makes good", span.From, span.To-1))
	}
	if len(spans) > mostListed {
		faults = append(faults, "so it does in "+units.Count(len(spans)-mostListed, "more place"))
	}
	return faults
}

func (v *verification) frame(index int, f *frame.Frame, err error) error {
	switch {
	case err != nil:
		v.report.Damaged++
		v.giveUpOriginals(errors.New("a frame is damaged"))
		return v.damaged(index, err)
	case v.summed != nil:
		v.summed(index, v.hashed.ChecksumDuring(f.Pix, func() { v.rebuild(index, f) }))
	default:
		v.rebuild(index, f)
	}
	return nil
}

func (v *verification) rebuild(index int, f *frame.Frame) {
	if v.rebuilder == nil {
		return
	}
	tie, err := v.rebuilder.Frame(index, f)
	switch {
	case err != nil:
		v.giveUpOriginals(err)
	case tie == jlx2.Disagrees:
		v.report.Disagreeing++
	case tie == jlx2.Untied:
		v.untied = append(v.untied, frameSum{index, sumOf(f)})
	}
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
