package main

// A laneState is one of the three arrays of a packer, which AVX-512 holds in registers.
type laneState struct {
	home [2]mem
	held pair
}

func (s instructionSet) openLanes(span mem) laneState {
	home := s.halves(span, 0)
	return laneState{home, s.loadPair(home)}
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
	for _, l := range []laneState{c.front, c.back, c.count} {
		c.store(l.held, l.home)
	}
	c.words.close()
	c.escapes.close()
}
