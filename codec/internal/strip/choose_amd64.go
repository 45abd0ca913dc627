package strip

// newTransposer is called only where a kernel runs, and so only where the
// processor has vectors of that many lanes.
func newTransposer(lanes int) transposer {
	t := plainTransposer(lanes)
	switch lanes {
	case 8:
		t.interleave, t.deinterleave = interleave8, deinterleave8
	case 16:
		t.deinterleave = deinterleave16
	case 32:
		t.deinterleave = deinterleave32
	}
	return t
}
