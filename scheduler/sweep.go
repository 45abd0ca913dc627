package scheduler

import (
	"cmp"
	"math"
	"slices"

	"example.org/jlx/internal/base/outlook"
)

// A sweep is the frames of one group of a serial source that one run of its decoder
// reaches. In whatever order they are needed, they are made in rising order, so that
// playing backwards does not decode the group again for each of them.
type sweep struct {
	start int
	// underWay says that the decoder is within the group, and has yet to pass them.
	underWay bool
}

const (
	// imminent is the lead within which a frame may interrupt a sweep.
	imminent = 8
	// sweepDepth is how far ahead a reader that may go backwards is planned for.
	sweepDepth = 96
	// outlookLength is more than the frames that a decoder has in work.
	outlookLength = 64
)

// A decoderUse is a workload's use of a serial source.
type decoderUse struct {
	reader outlook.Reader
	busy   bool
	// position follows the last frame that was asked of the decoder.
	position int
}

// orderSweeps puts each task of a serial source in its sweep, and each sweep where
// its soonest needed frame was.
func (p *plan) orderSweeps(q *queue, load *workload) {
	root := load.stream.root()
	if !root.serial {
		return
	}
	if p.sweeps == nil {
		p.sweeps = map[sweep]int{}
	}
	clear(p.sweeps)
	position, current := load.decoder.position, outlook.Direct
	if position > 0 {
		current = outlook.GroupStart(root.source, min(position, root.info.Frames-1))
	}
	var farthest sweep
	for i := range q.tasks {
		t := &q.tasks[i]
		t.turn = t.lead
		if t.stream != root {
			continue
		}
		start := outlook.GroupStart(root.source, t.index)
		t.serial, t.sweep = start != outlook.Direct, sweep{start, start == current && t.index >= position}
		switch _, seen := p.sweeps[t.sweep]; {
		case t.urgent:
			t.turn = math.MinInt
			continue
		case !t.serial:
			continue
		case seen:
		case t.sweep.underWay:
			p.sweeps[t.sweep] = min(t.lead, imminent)
		default:
			p.sweeps[t.sweep] = t.lead
		}
		t.turn, farthest = p.sweeps[t.sweep], t.sweep
	}
	// Going backwards, the farthest sweep grows with each frame shown. It waits while there is time.
	if q.open && load.descends() && !farthest.underWay && p.sweeps[farthest] > max(imminent, q.horizon/2) {
		q.tasks = slices.DeleteFunc(q.tasks, func(t task) bool { return t.serial && !t.urgent && t.sweep == farthest })
	}
	slices.SortStableFunc(q.tasks, func(a, b task) int {
		return cmp.Or(cmp.Compare(a.turn, b.turn), cmp.Compare(a.sweep.start, b.sweep.start), cmp.Compare(a.index, b.index))
	})
}

func (load *workload) descends() bool {
	n := len(load.frames)
	return n > 2 && load.frames[n-1] < load.frames[n-2] && load.frames[n-2] < load.frames[n-3]
}

// foresee appends the frames that the decoder will be asked for after one, as far as they rise.
func (q *queue) foresee(next []int, after int) []int {
	for _, t := range q.tasks {
		if !t.serial || !t.pending() {
			continue
		}
		if t.index <= after || len(next) == outlookLength {
			break
		}
		next, after = append(next, t.index), t.index
	}
	return next
}

// obstructs reports whether a person waits for a frame that w's decoder must turn back or away for.
func (w *worker) obstructs() bool {
	load := w.decodingFor
	if load == nil || !load.urgent || load.demand == noFrame || load.stream.entries[load.demand] != nil {
		return false
	}
	first, last := w.entries[0].index, w.entries[len(w.entries)-1].index
	start := outlook.GroupStart(w.stream.source, load.demand)
	return start != outlook.Direct && (load.demand < first || start > last+1)
}
