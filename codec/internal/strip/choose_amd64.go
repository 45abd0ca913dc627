package strip

// newTransposer is called only where a kernel runs, and so only where the
// processor has vectors of that many lanes.
func newTransposer(lanes int) transposer {
	t := plainTransposer(lanes)
	switch lanes {
	case 8:
		t.weave, t.unweave = weave8, unweave8
	case 16:
		t.unweave = unweave16
	case 32:
		t.unweave = unweave32
	}
	return t
}
