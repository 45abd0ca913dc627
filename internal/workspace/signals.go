package workspace

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/workspace/recipe"
)

// signalling is the workspace's part in showing sensor channels.
type signalling struct {
	// SignalsChanged comes when [Workspace.Signals] or a recording's sensor files have changed.
	SignalsChanged Hook[*Recording]
	// SignalAttached comes when the user has attached or located a sensor file.
	SignalAttached Hook[*Recording]
	// SignalAsked comes when the user is to say where a sensor file is, or what its rate is.
	SignalAsked Hook[SensorFile]

	announced []sensor.Trace
	// awaiting are the files to attach to the recording that is opening.
	awaiting []string
}

// sensing is a recording's sensor files, as far as they have been read.
type sensing struct {
	sensors map[string]*sensorState
}

// A sensorState is that of one path in the recipe.
type sensorState struct {
	prepared
	// cancel is nil unless the next state is being prepared.
	cancel context.CancelFunc
	// news says that the user named the file, and has yet to hear of its warnings.
	news bool
}

func (w *Workspace) watchSignals() {
	follow := func(*Recording) { w.followSignals(false) }
	w.Opened.Add(func(*Recording) { w.followSignals(len(w.announced) > 0) })
	w.watchAwaitingSignals()
	w.Followed.Add(follow)
	w.Restreamed.Add(follow)
	w.Edited.Add(func(before recipe.Recipe) { w.followSignals(!before.Sensors.Equal(w.Leader.Recipe().Sensors)) })
}

// followSignals makes the channels suit the recipes. It tells the listeners if they have
// changed, or if something else about the files has.
func (w *Workspace) followSignals(filesChanged bool) {
	if w.Leader == nil || w.IsShuttingDown() {
		return
	}
	for _, r := range w.Recordings() {
		filesChanged = r.prepareSignals() || filesChanged
	}
	if now := w.Signals(); filesChanged || !slices.EqualFunc(now, w.announced, chart.SameTrace) {
		w.announced = now
		w.SignalsChanged.call(w.Leader)
	}
}

// prepareSignals starts what the recipe needs, and reports whether there was any. A file
// has one piece of work at a time, after which it is looked at again.
func (r *Recording) prepareSignals() (started bool) {
	if r.isClosed() {
		return false
	}
	wanted := r.Recipe().Sensors
	for path, s := range r.sensors {
		if wanted.Find(path) == nil {
			r.forgetSignal(path, s)
		}
	}
	for _, a := range wanted {
		if s := r.sensorAt(a.Path); s.cancel == nil && !s.suits(a) {
			r.prepareSignal(s, a)
			started = true
		}
	}
	return started
}

func (r *Recording) sensorAt(path string) *sensorState {
	if r.sensors == nil {
		r.sensors = map[string]*sensorState{}
	}
	if r.sensors[path] == nil {
		named := func(file string) bool { return attachmentOf(file, r.Name).Path == path }
		r.sensors[path] = &sensorState{news: slices.ContainsFunc(r.Request.Sensors.Paths, named)}
	}
	return r.sensors[path]
}

func (r *Recording) forgetSignal(path string, s *sensorState) {
	if s != nil && s.cancel != nil {
		s.cancel()
	}
	delete(r.sensors, path)
}

func (r *Recording) prepareSignal(s *sensorState, a sensor.Attachment) {
	before, places := s.prepared, placesOf(a, r.Name)
	var next prepared
	done := func(error) {
		if r.isClosed() || r.sensors[a.Path] != s {
			return
		}
		s.prepared, s.cancel = next, nil
		r.tellOfSignal(s, before)
		r.w.followSignals(true)
	}
	if before.isRead() {
		ctx, cancel := context.WithCancel(r.ctx)
		s.cancel = cancel
		r.w.Spawn(func() func() {
			defer cancel()
			next = before.under(ctx, a)
			return func() { done(nil) }
		})
		return
	}
	// A job that is cancelled early never runs.
	next = prepared{attachment: a, readErr: errCancelled(a), err: errCancelled(a)}
	s.cancel = r.w.launch(r.ctx, Job{Title: "Reading " + nameOf(a), Done: done,
		Run: func(ctx context.Context, _ *Streams, report progress.Func) error {
			if read := readSignal(ctx, places, report).under(ctx, a); ctx.Err() == nil {
				next = read
			}
			return nil
		}}).Cancel
}

// LoadSignals reads the sensor files of a recording from [Workspace.Load]. It fails for a
// file that the request named; of the recipe's it only remarks.
func (r *Recording) LoadSignals(ctx context.Context) (remarks []Notice, err error) {
	for _, a := range r.Recipe().Sensors {
		s := r.sensorAt(a.Path)
		if s.suits(a) {
			continue
		}
		s.prepared = readSignal(ctx, placesOf(a, r.Name), nil).under(ctx, a)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if s.err != nil && s.news {
			return nil, s.err
		}
		for _, text := range r.sensorFile(a).Remarks() {
			remarks = append(remarks, Notice{Severity: Caution, Text: text})
		}
	}
	return remarks, nil
}

// Signals returns the channels that are shown, on the recording's clock. Any goroutine may keep them.
func (r *Recording) Signals() []sensor.Trace { return labelled(r.traces(0)) }

// traces are on a clock that is so many seconds behind the recording's.
func (r *Recording) traces(behind float64) (traces []sensor.Trace) {
	for _, a := range r.Recipe().Sensors {
		s := r.sensors[a.Path]
		if s == nil {
			continue
		}
		for _, c := range s.shown {
			c.Times.Start += r.signalShift(a) - behind
			traces = append(traces, sensor.Trace{Channel: c.Channel, Key: sensor.Key{File: a.Path, Channel: c.Name}, CFC: c.class})
		}
	}
	return traces
}

// signalShift takes a file's times to the recording's clock.
func (r *Recording) signalShift(a sensor.Attachment) float64 {
	return wholePicoseconds(a.Offset - r.streams.shift.Seconds())
}

// wholePicoseconds drops the digits that sums of times leave.
func wholePicoseconds(seconds float64) float64 { return math.Round(seconds*1e12) / 1e12 }

// Signals returns the shown channels of all recordings, on the leader's clock. Those of a
// follower have their file's full path in their keys, and a file that several recordings
// have counts once.
func (w *Workspace) Signals() []sensor.Trace { return signalsOf(w.Recordings(), w.Leader) }

func signalsOf(recordings []*Recording, leader *Recording) (traces []sensor.Trace) {
	var seen []string
	for _, r := range recordings {
		own := r.traces(0)
		if r != leader {
			own = r.traces(r.lockOn(leader).Offset.Seconds())
		}
		earlier := slices.Clip(seen)
		for _, t := range own {
			place := r.sensors[t.Key.File].place
			if slices.Contains(earlier, place) {
				continue
			}
			if r != leader {
				t.Key.File = place
			}
			traces, seen = append(traces, t), append(seen, place)
		}
	}
	return labelled(traces)
}

func labelled(traces []sensor.Trace) []sensor.Trace {
	uses := map[string]int{}
	for _, t := range traces {
		uses[t.Name]++
	}
	for i, t := range traces {
		traces[i].Label = t.Name
		if uses[t.Name] > 1 {
			traces[i].Label = fmt.Sprintf("%s (%s)", t.Name, nameOf(sensor.Attachment{Path: t.Key.File}))
		}
	}
	return traces
}

// misses reports whether no frame was taken while a file's shown channels ran.
func (r *Recording) misses(a sensor.Attachment, shown []conditioned) bool {
	first, last := math.Inf(1), math.Inf(-1)
	for _, c := range shown {
		from, to := c.Span()
		first, last = min(first, from), max(last, to)
	}
	begin, _ := r.Info().Time(0)
	end, timed := r.Info().Time(r.Info().Frames - 1)
	shift := r.signalShift(a)
	return timed && len(shown) > 0 && (first+shift > end.Seconds() || last+shift < begin.Seconds())
}
