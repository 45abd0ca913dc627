package scheduler

import (
	"math"
	"slices"
)

// A workload is what one cursor wants.
type workload struct {
	stream   *Stream
	priority Priority
	// demand is the frame asked for and not yet handed over, or noFrame. It is
	// urgent if a person is waiting for it.
	demand int
	urgent bool
	// frames are expected next, in order, and more says that others follow.
	frames []int
	more   bool
	// lasting says that the frames may be wanted again.
	lasting bool
	// drawing is as in a Hint.
	drawing bool
	// passing says that video is played, and that a lap of it is beyond the budget.
	passing bool
	decoder decoderUse
	// near is 0 without a GPU. Frames with a lower lead are the processor's, whoever has begun
	// them. Reserved says that the others are expected only so that a GPU has work.
	near     int
	reserved bool
}

func (load *workload) isFar(lead int) bool { return load.near > 0 && lead >= load.near }

// A plan is a function of the workloads, the cache and the budget: the frames
// to keep, and those to make. Making it changes nothing else.
type plan struct {
	claims map[frameKey]claim
	// queues are in the order of the workloads.
	queues []queue
	// urgent says that a person is waiting, and drawing that it is for a drawing.
	urgent, drawing bool

	// From ample bytes on, old frames give their memory to new ones.
	ample int64

	bytes int64
	needs []int
	// sweeps has the turn of each, for the queue in hand.
	sweeps map[sweep]int
}

// A claim is the reason to keep a frame.
type claim struct {
	// by is the last queue that asked for the frame.
	by              int32
	lasting, urgent bool
}

// A queue lists the work that can start now for one workload, the soonest
// needed first.
type queue struct {
	load     *workload
	priority Priority
	tasks    []task
	// far has the tasks that a GPU may do, in the same order.
	far []task
	// horizon is the number of expected frames that fit in the budget, and are not reserved.
	horizon int
	// open says that the horizon will move on, and tight that the budget set it.
	open, tight bool
}

// A task is one frame whose inputs, if it has any, are ready.
type task struct {
	stream *Stream
	index  int
	// lead counts the requests before the one that needs the frame.
	lead   int
	urgent bool
	// far says that there is time for a GPU to make the frame.
	far bool
	// A serial task needs the source's decoder. Turn is the lead by which it is ordered.
	serial bool
	sweep  sweep
	turn   int
	// by is the queue that has it.
	by int32
}

// demanded is the lead of a frame that a request is waiting for.
const demanded = -1

func (p *plan) make(workloads []*workload, budget int64) {
	if p.claims == nil {
		p.claims = map[frameKey]claim{}
	}
	clear(p.claims)
	p.bytes, p.drawing = 0, slices.ContainsFunc(workloads, func(load *workload) bool { return load.drawing })
	p.urgent = p.drawing
	for cap(p.queues) < len(workloads) {
		p.queues = append(p.queues[:cap(p.queues)], queue{})
	}
	p.queues = p.queues[:len(workloads)]

	// An eighth is left for the frames just seen, so that a step back is instant.
	behind := budget / 8
	p.ample, budget = math.MaxInt64, budget-behind
	// Passes need little, and go first so that viewers can have the rest.
	left := int64(len(workloads))
	for _, viewers := range [...]bool{false, true} {
		for i, load := range workloads {
			if (load.priority == Interactive) == viewers {
				p.follow(int32(i), load, p.bytes+(budget-p.bytes)/left)
				p.orderSweeps(&p.queues[i], load)
				left--
			}
		}
	}
	// Frames that will be gone before their next lap are not worth new memory, which
	// is slow to touch when the decoder needs all the time there is.
	if slices.ContainsFunc(workloads, func(load *workload) bool { return load.passing }) {
		p.ample = p.bytes + behind
	}
}

// follow claims a workload's frames in order, until the plan holds limit bytes.
func (p *plan) follow(by int32, load *workload, limit int64) {
	q := &p.queues[by]
	*q = queue{load: load, priority: load.priority, tasks: q.tasks[:0], far: q.far[:0], open: load.more}
	if load.demand != noFrame {
		ready := p.want(load.stream, load.demand, demanded, claim{by, load.lasting, load.urgent})
		p.urgent = p.urgent || load.urgent && !ready
	}
	for lead, index := range load.frames {
		before, farBefore, reserved := len(q.tasks), len(q.far), load.reserved && load.isFar(lead)
		p.want(load.stream, index, lead, claim{by: by, lasting: load.lasting})
		// The frame past the horizon is claimed but not made. That keeps the
		// inputs that it shares with the frame before from being decoded twice.
		full := p.bytes > limit && (lead > 0 || !load.alone())
		if full || load.more && lead > 0 && lead == len(load.frames)-1 {
			q.tasks, q.far, q.open, q.tight = q.tasks[:before], q.far[:farBefore], true, full && !reserved
			return
		}
		if reserved {
			q.tasks, q.open = q.tasks[:before], true
		} else {
			q.horizon++
		}
	}
}

// alone reports whether the first expected frame is all that keeps a player
// going, and so must be made whatever the budget.
func (load *workload) alone() bool { return load.priority == Interactive && load.demand == noFrame }

// want claims a frame and all that it still needs, and reports whether it is done.
func (p *plan) want(st *Stream, index, lead int, c claim) bool {
	e := st.entries[index]
	done := e != nil && e.done()
	earlier, seen := p.claims[st.key(index)]
	if seen && earlier.by == c.by {
		return done
	}
	p.claims[st.key(index)] = claim{c.by, c.lasting || earlier.lasting, c.urgent || earlier.urgent}
	if !seen {
		p.bytes += bufferCost(st.frameSize)
		if !done && st.blocks != nil {
			p.bytes += bufferCost(st.blockSize)
		}
	}
	q := &p.queues[c.by]
	t := task{stream: st, index: index, lead: lead, urgent: c.urgent, far: q.load.isFar(lead), by: c.by}
	if e != nil && !t.replaces(e) {
		return done
	}
	if p.wantInputs(st, index, lead, c) {
		q.tasks = append(q.tasks, t)
		if t.far && st.stage == nil {
			q.far = append(q.far, t)
		}
	}
	return false
}

func (p *plan) wantInputs(st *Stream, index, lead int, c claim) (ready bool) {
	if st.stage == nil {
		return true
	}
	first := len(p.needs)
	p.needs = st.stage.Needs(index, p.needs)
	ready = true
	for i, end := first, len(p.needs); i < end; i++ {
		ready = p.want(st.input, p.needs[i], lead, c) && ready
	}
	p.needs = p.needs[:first]
	return ready
}

func (p *plan) wants(e *entry) bool {
	_, claimed := p.claims[e.key()]
	return claimed
}

func (p *plan) isUrgent(e *entry) bool { return p.claims[e.key()].urgent }

// worthRedoing reports whether a frame would come sooner alone than with the
// batch that is making it.
func (e *entry) worthRedoing() bool {
	return !e.done() && e.stream.lanes > 1 && !e.stream.serial && len(e.maker.entries) > 1 && !e.maker.urgent
}
