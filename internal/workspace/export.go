package workspace

import (
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
)

// ExportInput returns the recording as exports take it.
func (r *Recording) ExportInput() export.Input {
	now, scale := r.Recipe(), r.Scale()
	return export.Input{Stream: r.streams.Filtered, Display: now.Display, MetresPerPixel: r.ShownPixel(scale.MetresPerPixel),
		Bar: render.BarStyle{Unit: scale.Units.Length, Rough: !scale.IsUniform()}, Marks: r.Scene()}
}

// Overlays returns those of the recipe, without any whose fact is unknown.
func (r *Recording) Overlays() render.Overlays {
	o := r.Recipe().Overlays
	o.Marks = r.exportsMarks()
	return r.ExportInput().Possible(o)
}

// Export returns a job for the marked frames as the recipe has them, for a client to complete.
func (r *Recording) Export() *export.Job {
	j := &export.Job{Input: r.ExportInput(), Range: r.Marked(), Overlays: r.Overlays(), Rate: export.DefaultRate}
	j.Policy.Inputs = r.Inputs()
	return j
}

// ExportBeside adds r to a job of the leader, at its lock.
func (r *Recording) ExportBeside(leader *Recording, j *export.Job, layout compare.Layout) {
	j.Second = &export.Second{Input: r.ExportInput(), Offset: r.offsetFrom(leader), Shift: r.Lock.Shift, Layout: layout}
	j.Policy.Inputs = append(j.Policy.Inputs, r.Inputs()...)
}
