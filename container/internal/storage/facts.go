package storage

import (
	"context"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// Facts is an Info that a reader is filling in.
type Facts struct {
	frame.Info
	// faults are those of the warnings that say that the file is not whole.
	faults []string
}

// A Base is the part of a source that its facts settle, for a format that reads
// one frame at a time.
type Base struct{ Facts *Facts }

// Info implements [frame.Source].
func (b Base) Info() *frame.Info { return &b.Facts.Info }

// BatchSize implements [frame.Source].
func (b Base) BatchSize() int { return 1 }

// Audit returns what is wrong with the file, apart from damage inside frames.
func (b Base) Audit(context.Context) ([]string, error) { return slices.Clone(b.Facts.faults), nil }

func (b Base) facts() *Facts { return b.Facts }

// FactsOf returns those of a source that has a [Base], or else nil.
func FactsOf(src frame.Source) *Facts {
	if base, ok := src.(interface{ facts() *Facts }); ok {
		return base.facts()
	}
	return nil
}

// Facts begins the description of a recording that lies in f alone.
func (f *File) Facts(format string) *Facts {
	return &Facts{Info: frame.Info{
		Format: format, Codec: "raw", Timeline: frame.Steady{},
		Files: []string{f.Path}, StoredBytes: f.Size,
	}}
}

// Warn adds a warning.
func (in *Facts) Warn(format string, args ...any) {
	in.Warnings = append(in.Warnings, fmt.Sprintf(format, args...))
}

// Fault adds a warning that part of the recording is lost, or may be. The file
// still opens, but does not pass as sound.
func (in *Facts) Fault(format string, args ...any) {
	in.Warn(format, args...)
	in.faults = append(in.faults, fmt.Sprintf(format, args...))
}

// Omit warns that something which the files hold is left out. What names it in a
// few words; advice, which may be empty, says how to get at it.
func (in *Facts) Omit(what, advice string) {
	in.Omitted = append(in.Omitted, what)
	if advice != "" {
		advice = "; " + advice
	}
	in.Warn("left out: %s%s", what, advice)
}

// OmitSurplus tells of frames that follow the last one that the header counts.
func (in *Facts) OmitSurplus(frames int64) {
	in.Omit(fmt.Sprintf("up to %s after the %d that the header counts", units.Count(int(frames), "frame"), in.Frames), "saving may have been interrupted")
}

// ChooseSeries records that the files hold count recordings, of which one is
// opened. Kind names them in the plural, such as "channels".
func (in *Facts) ChooseSeries(chosen, count int, kind string) error {
	if err := CheckSeries(chosen, count); err != nil || count < 2 {
		return err
	}
	in.Series, in.SeriesCount = chosen, count
	in.Omit(fmt.Sprintf("%d of %d %s", count-1, count, kind), fmt.Sprintf("this is series %d, and --series chooses among 0 to %d", chosen, count-1))
	return nil
}

// CheckSeries fails if chosen is not among count series.
func CheckSeries(chosen, count int) error {
	switch {
	case chosen >= 0 && chosen < max(count, 1):
		return nil
	case count < 2:
		return fmt.Errorf("there is no series %d: this is a single recording, so leave out --series", chosen)
	}
	return fmt.Errorf("there is no series %d: choose from 0 to %d", chosen, count-1)
}

// Note adds a line of metadata, unless the value is empty.
func (in *Facts) Note(name, value string) {
	if value != "" {
		in.Metadata = append(in.Metadata, frame.Field{Name: name, Value: value})
	}
}

// Notef is Note with a format.
func (in *Facts) Notef(name, format string, args ...any) { in.Note(name, fmt.Sprintf(format, args...)) }

// NoteIf adds a line of metadata that the file may lack.
func (in *Facts) NoteIf(known bool, name, format string, args ...any) {
	if known {
		in.Notef(name, format, args...)
	}
}

// Count sets the number of frames from the number that the header states and
// the number that the file holds whole, and says what is wrong with them.
func (in *Facts) Count(stated, held int64) error {
	in.Frames = int(held)
	switch {
	case held < 1 && stated > 0:
		return Damaged("the file is cut short before the end of its first frame; copy or save the recording again")
	case held < 1:
		return Damaged("the file holds no frames")
	case stated < 1:
		in.Fault("the header gives no number of frames, as when saving is interrupted; %d were found", held)
	case held < stated:
		in.Fault("the file is cut short: it holds %d of its %d frames", held, stated)
	default:
		in.Frames = int(stated)
	}
	if in.Frames > MaxFrames {
		return Unsupported("%d frames are more than the limit of %d", in.Frames, MaxFrames)
	}
	return nil
}

// Rate returns fps as a rate, which is unknown if no camera could run at it.
func Rate(fps float64) frame.Rate {
	if fps >= 1e-6 && fps <= 1e12 {
		return frame.Rate(fps)
	}
	return 0
}

// Exposure returns a stated one, or zero if it is not credible.
func Exposure(seconds float64) frame.Time {
	const day = 24 * 60 * 60
	if !(seconds > 0 && seconds <= day) {
		return 0
	}
	return frame.Seconds(seconds)
}
