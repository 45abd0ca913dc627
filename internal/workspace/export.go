package workspace

import (
	"slices"

	"example.org/jlx/internal/export"
	"example.org/jlx/internal/imaging/render"
)

// ExportInput returns the recording as exports take it.
func (r *Recording) ExportInput() export.Input {
	now, scale := r.Recipe(), r.Scale()
	return export.Input{Stream: r.streams.Filtered, Display: now.Display, MetresPerPixel: r.ShownPixel(scale.MetresPerPixel),
		Bar: render.BarStyle{Unit: scale.Units.Length, Rough: !scale.IsUniform()}}
}

// markedInput also has the marks, for one job.
func (r *Recording) markedInput() export.Input {
	in := r.ExportInput()
	in.Marks = r.Scene().ForExport()
	return in
}

// Overlays returns those of the recipe, without any whose fact is unknown.
func (r *Recording) Overlays() render.Overlays {
	o := r.Recipe().Overlays
	o.Marks = r.exportsMarks()
	o.Plot = o.Plot && r.HasPlot()
	return r.ExportInput().Possible(o)
}

// Export returns a job for the marked frames as the recipe has them, for a client to complete.
func (r *Recording) Export() *export.Job {
	j := &export.Job{Input: r.markedInput(), Range: r.Marked(), Overlays: r.Overlays(), Plot: r.exportPlot(), Rate: export.DefaultRate}
	j.Policy.Inputs = r.Inputs()
	return j
}

// ExportCameras adds the other cameras in view to a job of r, at their locks.
func (r *Recording) ExportCameras(j *export.Job) {
	a := r.camera.in
	cameras, layout := a.InView(nil, r)
	if len(cameras) < 2 {
		return
	}
	j.Comparison = &export.Comparison{Own: slices.Index(cameras, r.camera), Layout: layout, HeldAt: r.w.hold.index}
	for _, c := range cameras {
		camera := export.Camera{Name: c.Name()}
		if other := c.Recording; other != nil {
			camera.Input, camera.Caption, camera.Lock, camera.Held = other.markedInput(), other.Recipe().Overlays.Caption, other.lockOn(r), c.held
		}
		j.Comparison.Cameras = append(j.Comparison.Cameras, camera)
	}
	for _, other := range without(a.Recordings(), r) {
		j.Policy.Inputs = append(j.Policy.Inputs, other.Inputs()...)
	}
	if a.Path != "" {
		j.Policy.Inputs = append(j.Policy.Inputs, a.Path)
	}
}
