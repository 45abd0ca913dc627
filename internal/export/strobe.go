package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/strobe"
	"example.org/jlx/internal/workspace/marks"
)

// A Strobe is one picture of a tracked object, at even steps of time along its path.
type Strobe struct {
	// Track names one of the input's. It may be empty if there is only one.
	Track string
	// Every is the step among the range's frames, or 0 for one at which the copies just clear each other.
	Every int
	// Radius is how far the object reaches from the tracked point, in the stream's pixels, or 0 to find that.
	Radius int
}

// A waypoint is a frame in which the object is in the picture.
type waypoint struct {
	index int
	at    marks.Point
	// travelled is the length of the path up to here.
	travelled float64
}

func (j *Job) strobePlan() (*plan, error) {
	track, err := j.strobedTrack()
	if err != nil {
		return nil, err
	}
	path := j.pathOf(track)
	if len(j.everyNth(path, max(1, j.Strobe.Every))) < 2 {
		return nil, fmt.Errorf("%s is in the picture in fewer than two of the chosen frames: choose more frames, or a shorter step", track.Name)
	}
	l := j.shownLayout(j.shownSize(), j.Input)
	return j.stillPlan(l, func(ctx context.Context, report progress.Func) (*frame.Frame, error) {
		cutter, err := j.cutterFor(ctx, path, track.Size, report)
		if err != nil {
			return nil, err
		}
		cutter.Radius = cmp.Or(j.Strobe.Radius, cutter.Radius)
		every := cmp.Or(j.Strobe.Every, j.clearingStep(path, cutter.Radius))
		copies := j.everyNth(path, every)
		last := copies[len(copies)-1]
		// The last frame is the background, since the marks are those of that frame.
		var out *frame.Frame
		err = j.visit(ctx, slices.Concat([]waypoint{last}, copies), report, func(s strobe.Sighting) {
			if out == nil {
				out = clone(s.Frame)
			}
			cutter.Paste(out, s)
		})
		if err != nil {
			return nil, err
		}
		frames := frame.Range{First: path[0].index, Last: last.index, Step: every * max(1, j.Range.Step)}
		if !isEvenlyTimed(j.Stream.Info(), frames) {
			frames.Step = 0
		}
		return j.showExposure(out, l, frames), nil
	}), nil
}

// isEvenlyTimed is false if the recording lacks frames among these, or its rate changes.
func isEvenlyTimed(info *frame.Info, frames frame.Range) bool {
	// Stamps are rounded, and jitter.
	const slack = 0.02
	moment := func(index int) float64 {
		if t, known := info.Time(index); known {
			return float64(t)
		}
		return float64(info.Number(index))
	}
	step := (moment(frames.Last) - moment(frames.First)) / float64(max(1, frames.Len()-1))
	for k := 1; k < frames.Len(); k++ {
		if math.Abs(moment(frames.At(k))-moment(frames.At(k-1))-step) > slack*step {
			return false
		}
	}
	return true
}

func clone(f *frame.Frame) *frame.Frame {
	out := frame.New(f.Layout)
	copy(out.Pix, f.Pix)
	return out
}

func (j *Job) strobedTrack() (*marks.Track, error) {
	if j.Marks == nil || len(j.Marks.Marks.Tracks) == 0 {
		return nil, errors.New("a stroboscopic picture needs a track, and the recipe has none: follow the object with the viewer's Track tool first")
	}
	set := j.Marks.Marks
	track := set.Track(j.Strobe.Track)
	if j.Strobe.Track == "" && len(set.Tracks) == 1 {
		track = &set.Tracks[0]
	}
	switch {
	case track == nil:
		var names []string
		for _, t := range set.Tracks {
			names = append(names, t.Name)
		}
		return nil, fmt.Errorf("no track is named %.40q: choose from %.200s", j.Strobe.Track, strings.Join(names, ", "))
	case j.Strobe.Every < 0 || j.Strobe.Radius < 0:
		return nil, errors.New("the step and the radius of a stroboscopic picture cannot be negative")
	}
	return track, track.CheckShown(j.Marks.Input.ToFiltered.Stabilized())
}

func (j *Job) pathOf(track *marks.Track) (path []waypoint) {
	info := j.Stream.Info()
	for _, fix := range track.Fixes {
		index, exact := info.Index(fix.Frame)
		w := waypoint{index: index, at: j.Marks.Input.ToFiltered.Point(fix.Point)}
		isChosen := exact && index >= j.Range.First && index <= j.Range.Last && (index-j.Range.First)%max(1, j.Range.Step) == 0
		if !isChosen || !w.at.Nearest().In(image.Rect(0, 0, info.Width, info.Height)) {
			continue
		}
		if len(path) > 0 {
			before := path[len(path)-1]
			w.travelled = before.travelled + w.at.Sub(before.at).Length()
		}
		path = append(path, w)
	}
	return path
}

// everyNth counts the range's frames, so that a frame without the object leaves a gap, and shifts no others.
func (j *Job) everyNth(path []waypoint, n int) []waypoint {
	return slices.DeleteFunc(slices.Clone(path), func(w waypoint) bool { return (w.index-path[0].index)/max(1, j.Range.Step)%n != 0 })
}

// spread returns up to n waypoints at even distances, so that a rest counts for no more than a moment.
func spread(path []waypoint, n int) (some []waypoint) {
	for i := range n {
		k, _ := slices.BinarySearchFunc(path, path[len(path)-1].travelled*float64(i)/float64(n-1), func(w waypoint, length float64) int {
			return cmp.Compare(w.travelled, length)
		})
		some = append(some, path[min(k, len(path)-1)])
	}
	return slices.Compact(some)
}

// clearingStep is that in which the object typically moves by its own width, but leaves a few copies.
func (j *Job) clearingStep(path []waypoint, radius int) int {
	const fewest = 5
	step, some := float64(max(1, j.Range.Step)), spread(path, 32)
	longest := float64(path[len(path)-1].index-path[0].index) / step / (fewest - 1)
	frames := []float64{longest}
	for i := 1; i < len(some); i++ {
		frames = append(frames, 1.6*float64(radius)/(some[i].travelled-some[i-1].travelled)*float64(some[i].index-some[i-1].index)/step)
	}
	slices.Sort(frames)
	return max(1, int(min(math.Ceil(frames[(len(frames)-1)/2]), longest)))
}

func (j *Job) cutterFor(ctx context.Context, path []waypoint, patch int, report progress.Func) (*strobe.Cutter, error) {
	const fewest, most = 3, 11
	var sightings []strobe.Sighting
	some := spread(path, max(fewest, min(most, workingMemory/j.Stream.Info().Size())))
	err := j.visit(ctx, some, report, func(s strobe.Sighting) {
		sightings = append(sightings, strobe.Sighting{Frame: clone(s.Frame), At: s.At})
	})
	if err != nil {
		return nil, err
	}
	return strobe.NewCutter(sightings, patch), nil
}

func (j *Job) visit(ctx context.Context, path []waypoint, report progress.Func, see func(strobe.Sighting)) error {
	var indices []int
	for _, w := range path {
		indices = append(indices, w.index)
	}
	return pickFrames(j.Stream, indices).each(ctx, report, func(k int, f *frame.Frame) {
		see(strobe.Sighting{Frame: f, At: path[k].at.Nearest()})
	})
}
