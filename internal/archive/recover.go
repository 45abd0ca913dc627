package archive

import (
	"context"
	"path/filepath"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/jlx2"
)

// Recover is Convert for a damaged recording. It calls lost for each frame
// that it leaves out; the others keep their numbers and times. An archive
// whose frames and script are intact or can be repaired still restores its originals.
func Recover(ctx context.Context, in Input, path string, o Options, lost func(frame.Number, error)) (Result, error) {
	if err := CheckTarget(path, o.Policy); err != nil {
		return Result{}, err
	}
	c := &conversion{Input: in, Options: o, unrestorable: "only its intact frames were saved"}
	if archive, ok := in.Source.(*jlx2.Reader); ok && len(archive.Description().Originals) == 0 {
		c.unrestorable = ""
	}
	skipped := false
	c.skip = func(n frame.Number, err error) {
		skipped = true
		lost(n, err)
	}
	if archive, ok := in.Source.(*jlx2.Reader); ok && len(archive.Description().Originals) > 0 {
		report, err := Verify(ctx, in.Stream.Scheduler(), archive, o.Progress, func(frame.Number, error) {})
		if err != nil {
			return Result{}, err
		}
		if report.Disagreeing > 0 {
			c.unrestorable = "the file that " + in.Source.Info().Name + " restores has other frames"
		} else if len(report.Originals) > 0 {
			c.unrestorable = ""
		}
	}
	result, err := c.run(ctx, path)
	if skipped && o.codec() == codec.JLX {
		result.Warnings = append(result.Warnings, "a JLX1 file numbers its frames without gaps, so those after a lost one have moved up; the codec fast keeps their numbers")
	}
	return result, err
}

// OpenHeadless opens a JLX2 file whose start is too damaged for it to be
// recognised, by the copy of the header at its end.
func OpenHeadless(ctx context.Context, path string) (src frame.Source, ok bool) {
	f, err := blockfile.Open(path)
	if err != nil {
		return nil, false
	}
	r, err := jlx2.Open(ctx, f)
	if err != nil {
		f.Close()
		return nil, false
	}
	r.Info().Name = safeName(filepath.Base(path))
	return r, true
}
