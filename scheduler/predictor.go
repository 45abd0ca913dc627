package scheduler

import "math"

// dragDepth is how far a drag is followed ahead: its speed soon changes.
const dragDepth = 8

// A predictor learns from the requests alone which frames come next:
// forwards, backwards, strided, looping, bouncing or dragging.
type predictor struct {
	started bool
	last    int
	// stride is the last step that continued a pattern, and streak the number
	// of requests in a row that the pattern predicted.
	stride, streak int
	// speed is the smoothed step of a drag: uneven steps in one direction.
	speed float64
	drags int

	// After turn.at the requests go on at turn.to, with turn.stride. A loop
	// has one turn and a bounce has two.
	turns [2]turn
	// suspect is a break in the pattern that the next request may confirm as
	// a turn.
	suspect turn
}

type turn struct {
	at, to int
	// before and after are the strides; zero marks an unused turn.
	before, after int
}

// observe records a request, and reports whether it was predicted.
func (p *predictor) observe(index int) (predicted bool) {
	if !p.started {
		p.started, p.last = true, index
		return false
	}
	step := index - p.last
	if step == 0 {
		return false
	}
	next, stride := p.follow(p.last, p.stride)
	predicted = index == next
	if predicted {
		p.stride = stride
		p.streak++
		p.confirmTurn()
	} else {
		p.deviate(index, step)
	}
	p.observeDrag(step)
	p.last = index
	return predicted
}

func (p *predictor) follow(index, stride int) (next, nextStride int) {
	for _, t := range p.turns {
		if t.at == index && t.before == stride && stride != 0 {
			return t.to, t.after
		}
	}
	return index + stride, stride
}

func (p *predictor) deviate(index, step int) {
	switch {
	case p.streak > 0 && step == -p.stride:
		p.suspect = turn{at: p.last, to: index, before: p.stride, after: step}
		p.stride = step
	case p.streak > 0 && step*p.stride < 0:
		p.suspect = turn{at: p.last, to: index, before: p.stride, after: p.stride}
		p.turns = [2]turn{}
	case p.streak > 0 && step != p.stride:
		// One jump along the way is a seek: the stride may well hold.
		p.suspect, p.turns = turn{}, [2]turn{}
	default:
		p.suspect, p.turns, p.stride = turn{}, [2]turn{}, step
	}
	p.streak = 0
}

func (p *predictor) confirmTurn() {
	if p.suspect.before > 0 {
		p.turns[0] = p.suspect
	} else if p.suspect.before < 0 {
		p.turns[1] = p.suspect
	}
	p.suspect = turn{}
}

func (p *predictor) observeDrag(step int) {
	if ratio := float64(step) / p.speed; p.speed != 0 && ratio > 0.25 && ratio < 4 {
		p.speed += (float64(step) - p.speed) / 2
		p.drags++
		return
	}
	p.speed, p.drags = float64(step), 0
}

// forecast appends up to depth frames below count, the soonest first, and
// reports whether more would follow. It looks farther as a pattern lasts.
func (p *predictor) forecast(frames []int, depth, count int) (_ []int, more bool) {
	if p.streak == 0 && p.drags >= 3 {
		for k := range min(depth, dragDepth) {
			index := p.last + int(math.Round(p.speed*float64(k+1)))
			if index < 0 || index >= count {
				break
			}
			frames = append(frames, index)
		}
		return frames, false
	}
	if p.streak == 0 {
		return frames, false
	}
	index, stride := p.last, p.stride
	for range min(depth, 4<<min(p.streak, 20)) {
		index, stride = p.follow(index, stride)
		if index < 0 || index >= count {
			return frames, false
		}
		frames = append(frames, index)
	}
	return frames, true
}
