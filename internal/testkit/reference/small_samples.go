package reference

// smallSample holds what "Samples" in small.md works out for a sample.
type smallSample struct {
	smallSpot
	p8, k, below      int // p8 is P
	context           *smallContext
	side, steps, part int
	room, last        int
}

// readBatch follows "Samples".
func (d *smallDecoder) readBatch(batch []smallSample) {
	for i := range batch {
		batch[i].predict()
	}
	d.decide(batch)
	for _, s := range batch {
		away := s.readField(&d.plain)

		// "4. The rank"
		rank := s.below - away
		if s.side == 1 {
			rank = s.below + 1 + away
		}
		s.setRank(rank)

		// "5. The error"
		d.planes[s.p].errors[s.offset(0, 0)] = min(abs(8*rank-s.p8), 65535)
	}
}

// predict follows "1. Predict".
func (s *smallSample) predict() {
	top, row := s.d.planes[s.p].top, s.x%2-1
	a, b, c := s.rank(s.p, -1, row), s.rank(s.p, 1, row), s.rank(s.p, 0, -1)

	s.p8 = clamp(s.prediction(), 0, 8*top)
	contrast := min(abs(8*a-s.p8)+abs(8*b-s.p8)+abs(8*c-s.p8), 65535)
	spread := clamp(s.spread(s.p8, contrast)+8, 8, 1<<21-1)
	n := digits(spread)
	name := smallContextName{plane: s.p, class: 2*(n-4) + spread>>(n-2)&1, flat: a == b && b == c && c == s.rank(s.p, 0, -2)}

	q := s.p8
	if name.flat && name.class >= 7 {
		q = 8 * c
	}
	switch q {
	case 0:
		name.slot = 4
	case 8 * top:
		name.slot = 5
	default:
		name.slot = q >> 1 & name.mask()
	}
	s.k, s.below = name.k(), min(q>>3, top-1)

	if s.d.contexts[name] == nil {
		s.d.contexts[name] = freshContext(name)
	}
	s.context = s.d.contexts[name]
}

// decide follows "2. Decide, in rounds".
func (d *smallDecoder) decide(batch []smallSample) {
	d.round(batch, func(s *smallSample) (*probability, *int) { return &s.context.up, &s.side })
	for i := range batch {
		s := &batch[i]
		s.room = s.below
		if s.side == 1 {
			s.room = d.planes[s.p].top - s.below - 1
		}
		s.last = s.room >> s.k
	}

	for j := range 16 {
		d.round(batch, func(s *smallSample) (*probability, *int) {
			if s.steps != j || s.steps >= s.last {
				return nil, nil
			}
			return &s.context.sides[s.side].more[j], &s.steps
		})
	}

	for i := range batch {
		if s := &batch[i]; s.steps == 16 && s.last > 16 {
			s.steps = min(16+d.plain.ue(3), s.last)
		}
	}

	d.round(batch, func(s *smallSample) (*probability, *int) {
		switch {
		case s.k == 0:
			return nil, nil
		case s.steps == s.last:
			return &s.context.sides[s.side].edge, &s.part
		}
		return &s.context.sides[s.side].half[min(s.steps, 3)], &s.part
	})
}

// round asks each sample for its probability, which is nil if it takes no part, and for the number to add its decision to.
func (d *smallDecoder) round(batch []smallSample, ask func(*smallSample) (*probability, *int)) {
	var probabilities []*probability
	var decisions []int
	for i := range batch {
		if c, number := ask(&batch[i]); c != nil {
			decision := d.bins.decide(c.share >> 12)
			*number += decision
			probabilities, decisions = append(probabilities, c), append(decisions, decision)
		}
	}
	for i, c := range probabilities {
		c.learn(decisions[i])
	}
}

// readField follows "3. Read the fields", and gives away.
func (s *smallSample) readField(r *bitReader) int {
	switch {
	case s.k == 0:
		return s.steps
	case s.steps < s.last:
		return s.steps<<s.k + s.part<<(s.k-1) + r.u(s.k-1)
	case s.part == 0:
		return min(s.steps<<s.k+r.u(s.k), s.room)
	}
	return s.room
}
