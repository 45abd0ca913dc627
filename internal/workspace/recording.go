package workspace

import (
	"context"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/recipe"
)

// A Recording is open, with its recipe in force.
type Recording struct {
	Request
	// Remarks tell the user what opening did or found.
	Remarks []Notice
	// Kinship is that of the request's recipe, if it has one.
	Kinship recipe.Kinship
	// OutputFolder is where to propose new files.
	OutputFolder string
	// Shown is its picture on screen.
	Shown Picture

	w *Workspace
	// camera is nil until the recording has joined an arrangement.
	camera  *Camera
	subject recipe.Subject
	history *recipe.History
	streams *Streams
	// optional are the filters that stay in the recipe even if they cannot be applied
	// now: those that were saved, unlike one that the user is trying out.
	optional []filter.Spec
	// restreaming is the job that applies changed filters, or nil when the streams
	// suit the recipe.
	restreaming *Job
	saving
	scenery scenery
	sensing

	// ctx ends when it is closed. It is nil until it has joined the workspace.
	ctx    context.Context
	cancel context.CancelFunc
	// concealing says that the user has been told of damage that a decoder hides.
	concealing bool
}

// Close ends a recording from [Workspace.Load], and waits for that.
func (r *Recording) Close() { r.streams.release() }

// IsLeader reports whether tools still act on r. A dialog may outlast that.
func (r *Recording) IsLeader() bool { return r.w.Leader == r }

func (r *Recording) isClosed() bool { return r.ctx == nil || r.ctx.Err() != nil }

// Recipe must not be changed in place, nor anything that it points to, so any
// goroutine may keep a copy. Change it by [Recording.Edit].
func (r *Recording) Recipe() recipe.Recipe { return r.history.Current() }

// Streams lag behind the recipe while it [Recording.IsRestreaming].
func (r *Recording) Streams() *Streams { return r.streams }

// IsRestreaming reports whether changed filters or times have yet to take effect.
func (r *Recording) IsRestreaming() bool { return r.restreaming != nil }

// Info describes the picture as shown, after filters. In a recording that is being
// viewed it never waits for the drive: the times of frames other than the first, the
// last and the one shown may be unknown until [Hooks.TimesRead].
func (r *Recording) Info() *frame.Info { return r.streams.info }

// FileInfo is as the files have it. Its timeline may wait for the drive.
func (r *Recording) FileInfo() *frame.Info { return r.subject.Info }

// Marked returns the frames from the in point to the out point.
func (r *Recording) Marked() frame.Range {
	marked, err := r.Recipe().Frames.Resolve(r.Info())
	if err != nil {
		return r.Info().All()
	}
	return marked
}

// Display returns the display settings, with the camera's where the user has none.
func (r *Recording) Display() render.Settings { return r.Recipe().Display.WithCamera(r.Info()) }

// Levels returns Display with every default filled in.
func (r *Recording) Levels() render.Settings { return r.Display().Resolved(r.Info().Layout) }

// IsTimed reports whether the frames have times.
func (r *Recording) IsTimed() bool {
	_, timed := r.Info().Time(0)
	return timed
}

// Clock writes the times of a recording that is being viewed.
func (r *Recording) Clock() units.Clock { return r.streams.clock }

// Trigger returns the frame at the camera's trigger, if it was recorded.
func (r *Recording) Trigger() (index int, found bool) { return r.streams.trigger, r.streams.triggered }

// Inputs lists the files that no output may replace.
func (r *Recording) Inputs() []string {
	files := slices.Concat(r.subject.Info.Files, r.streams.aidFiles, r.signalFiles())
	if named := r.Request.Recipe; named != nil && !r.viewing {
		files = append(files, named.Path, recipe.TracksPath(named.Path))
	}
	if named := r.Request.Lens; named != nil {
		files = append(files, named.Path)
	}
	return files
}
