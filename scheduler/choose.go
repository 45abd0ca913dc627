package scheduler

import "example.org/jlx/internal/base/outlook"

// headStart is how many frames a viewer may get ahead before other work has
// its turn.
const headStart = 32

// leastJobs share a short horizon, so that some are decoded while one is used.
const leastJobs = 3

// capacity says what the thread pool can take on.
type capacity struct {
	threads int
	// free counts the threads with no job, and readers the jobs that may start
	// on slow storage before they have a thread.
	free, readers int
	// idle and urgent count the further jobs allowed of those kinds.
	idle, urgent int
}

// choose appends the tasks of the next job to batch, or none if no job should
// start. They are all of one stream.
func (p *plan) choose(batch []task, c capacity) []task {
	var best *queue
	var bestStart, bestSize, bestRank int
	for i := range p.queues {
		q := &p.queues[i]
		start, size := q.next(c, p.urgent)
		if size == 0 {
			continue
		}
		if rank := q.rank(q.tasks[start]); best == nil || rank < bestRank {
			best, bestStart, bestSize, bestRank = q, start, size, rank
		}
	}
	if best == nil {
		return batch
	}
	first := best.tasks[bestStart]
	for _, t := range best.tasks[bestStart:] {
		if t.joins(first) && len(batch) < bestSize {
			batch = append(batch, t)
		}
	}
	return batch
}

func (q *queue) rank(t task) int {
	lead := t.lead
	if t.serial && !t.urgent {
		lead = t.turn
	}
	switch q.priority {
	case Interactive:
		return lead
	case Background:
		return headStart + lead
	}
	return 1<<30 + lead
}

// next returns where the queue's next job starts and its size, which is zero
// if it has none.
func (q *queue) next(c capacity, onlyUrgent bool) (start, size int) {
	if q.priority == Idle && c.idle <= 0 {
		return 0, 0
	}
	var refused task
	for i, t := range q.tasks {
		if onlyUrgent && !t.urgent {
			break
		}
		if t.stream == refused.stream && t.serial == refused.serial || !t.pending() {
			continue
		}
		if size := q.jobSize(q.tasks[i:], c); size > 0 {
			return i, size
		}
		refused = t
	}
	return 0, 0
}

func (q *queue) jobSize(tasks []task, c capacity) int {
	first := tasks[0]
	st := first.stream
	if !c.admits(first) || first.serial && q.decoderIsBusy(st) {
		return 0
	}
	full := st.batch
	if q.tight && !first.urgent {
		// Leave each thread a part of a short horizon. A kernel with empty lanes is no
		// quicker, though, so a few threads with full ones do as much for less.
		full = max(1, min(full, q.horizon/(c.threads+1)), min(st.lanes, q.horizon/leastJobs))
	}
	sharers := max(1, c.free)
	if first.urgent {
		sharers = c.urgent
	}
	if first.serial {
		sharers = 1
	}
	waiting := 0
	for _, t := range tasks {
		if t.joins(first) {
			waiting++
			if waiting == full*sharers {
				return full
			}
		}
	}
	switch {
	case first.urgent || !q.open || st.stage != nil:
		return (waiting + sharers - 1) / sharers
	case waiting >= full:
		return full
	case first.lead < q.horizon/2 || first.lead <= 0 || first.serial && q.load.descends():
		return waiting
	}
	// There is time to wait for a full batch, which decodes faster.
	return 0
}

func (q *queue) decoderIsBusy(st *Stream) bool {
	_, hasSeveral := st.source.(outlook.Grouped)
	return q.load.decoder.busy || !hasSeveral && st.jobs > 0
}

func (c capacity) admits(t task) bool {
	switch {
	case t.urgent:
		return c.urgent > 0
	case t.stream.storage.slow():
		return c.readers > 0
	}
	return c.free > 0
}

// pending reports whether no job has taken the task since it was planned.
func (t task) pending() bool {
	e := t.stream.entries[t.index]
	return e == nil || t.replaces(e)
}

// replaces reports whether the task is to be done although a job has its frame.
func (t task) replaces(e *entry) bool { return t.urgent && e.worthRedoing() || !t.far && e.isOnGPU() }

func (t task) joins(first task) bool {
	return t.stream == first.stream && t.urgent == first.urgent && t.sweep == first.sweep && t.pending()
}
