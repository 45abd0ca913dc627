package main

// A laneState is one of the three arrays of a packer.
type laneState struct {
	instructionSet
	home mem
	held *pair // with AVX-512, which has the registers
}

func (s instructionSet) openLanes(home mem) laneState {
	l := laneState{instructionSet: s, home: home}
	if s.wide() {
		l.held = new(l.get(0))
	}
	return l
}

func (l laneState) half(lane, half int) vec {
	if l.held != nil {
		return l.held[half]
	}
	return l.load(l.home.Offset(l.offset(lane, half)))
}

func (l laneState) get(lane int) pair { return both(func(h int) vec { return l.half(lane, h) }) }

func (l laneState) set(lane, half int, v vec) {
	if l.held == nil {
		l.move(v, l.home.Offset(l.offset(lane, half)))
	} else if v != l.held[half] {
		l.move(v, l.held[half])
	}
}

func (l laneState) close() {
	if l.held != nil {
		for h, v := range l.held {
			l.move(v, l.home.Offset(l.offset(0, h)))
		}
	}
}

// A coder holds the lanes and the streams of a packer.
type coder struct {
	instructionSet
	codeTable          codeTable
	front, back, count laneState
	words, escapes     stream
}

func openCoder(w walk, state gp) coder {
	part := func(name string) mem { return field(state, "packer_"+name) }
	return coder{
		w.instructionSet, newCodeTable(w).inRegisters(), w.openLanes(part("front")), w.openLanes(part("back")), w.openLanes(part("count")),
		w.openStream(part("words"), part("wordAt"), 2), w.openStream(part("escapes"), part("escapeAt"), 2),
	}
}

func (c coder) close() {
	c.front.close()
	c.back.close()
	c.count.close()
	c.words.close()
	c.escapes.close()
}
