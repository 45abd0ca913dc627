package workspace

import (
	"cmp"
	"fmt"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// A LensFile is a lens model that the user named.
type LensFile struct {
	*lens.Model
	Path string
}

// ReadLens reads one. Any goroutine may call it.
func ReadLens(path string) (*LensFile, error) {
	m, err := lens.Read(path)
	return &LensFile{m, path}, err
}

// checkScale fails unless a set's calibration and lens can measure the recording.
func (r *Recording) checkScale(set marks.Set) error {
	info := r.FileInfo()
	if err := cmp.Or(set.Lens.CheckSize(info.Width, info.Height), gauge.ScaleOf(set, info).Check()); err != nil {
		return fmt.Errorf("%s: %w", info.Name, err)
	}
	return nil
}

// EditScale is EditMarks for a change of the calibration, lens or axes, which it
// refuses if nothing could be measured afterwards.
func (r *Recording) EditScale(name string, change func(*marks.Set)) error {
	set := r.Marks().Clone()
	change(&set)
	if err := cmp.Or(set.Validate(), r.checkScale(set)); err != nil {
		return err
	}
	r.EditMarks(name, change)
	return nil
}

// takePlane puts the request's rectangle into the recipe, once the filters that its
// corners come after are known.
func (r *Recording) takePlane() error {
	plane, next := r.Request.Plane, r.Recipe()
	if plane.IsZero() {
		return nil
	}
	for i, corner := range plane.Corners {
		plane.Corners[i] = r.streams.ToRecorded(corner)
	}
	plane.Precision = marks.Precision(plane.Precision.Pixels() / r.streams.Chain.Map.Scale())
	next.Marks.Calibration, next.Marks.Plane, next.Marks.Axes = marks.Calibration{}, plane, nil
	if err := cmp.Or(next.Validate(), r.checkScale(next.Marks)); err != nil {
		return err
	}
	r.history.Record("Calibration", next, time.Time{})
	return nil
}

// SetZero makes a frame time zero, or goes back to the recording's own for nil.
func (r *Recording) SetZero(zero *frame.Number) {
	r.Edit("Time zero", func(next *recipe.Recipe) { next.Zero = zero })
}

// TimeZero names what times are counted from, in a recording that is being viewed.
func (r *Recording) TimeZero() string { return r.streams.timeZero }
