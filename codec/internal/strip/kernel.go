package strip

import (
	"unsafe"
)

// A Sweep is a kernel: it codes some whole columns of one row of the strips.
//
// A row is a series of vectors whose 16-bit lanes hold a pixel each. A column
// takes groups vectors, so that it has a lane for every strip of every frame.
// Row and above point to the first vector to code and the one over it. Active
// has, for each strip of each vector, all ones if there is a pixel and else
// zero. A kernel reads up to three columns either side of those it codes.
//
// State is the groups' states, one after another. Each frame's position counts
// bits from data. Faults receives a vector that is not zero in some lane of each
// frame that had an impossible code word.
//
// Ahead has two addresses for each frame. A kernel of many frames fetches a byte
// for each pixel from each into the cache, and moves them on. They may be any.
type Sweep func(row, above, active *uint16, state *uint32, data *byte, positions, faults *uint32, vectors, groups int, ahead *uintptr)

// A Kernel is a Sweep and the arrangement of lanes that it works on.
type Kernel struct {
	Sweep Sweep
	// A vector holds Strips neighbouring strips for each of Frames frames.
	Strips, Frames int
	// Pipelined marks a kernel that finishes a vector two vectors later. It
	// needs three groups or more, and idle columns to fill and to drain it.
	Pipelined bool
	// A group's state begins as Scratch zeros, then States copies of Start.
	Scratch, States int
	Start           uint32
	// A column takes roughly VectorCost cycles for each vector, and StripCost
	// for each strip. They serve only to choose between kernels.
	VectorCost, StripCost int
}

// Kernels are a format's kernels for one instruction set. Any may be nil.
type Kernels struct {
	// Single decodes one frame, and Batch many.
	Single, Batch, Encoder *Kernel
	// Rows takes the place of Batch for the grids that it suits.
	Rows *RowKernel
}

// maxFrames is the most frames that any kernel holds.
const maxFrames = 16

func (k *Kernel) lanes() int { return k.Strips * k.Frames }

func (k *Kernel) groups(g Grid) int {
	groups := (g.Strips + k.Strips - 1) / k.Strips
	if k.Pipelined {
		return max(groups, 3)
	}
	return groups
}

func (k *Kernel) columnCost(g Grid) int { return k.groups(g)*k.VectorCost + g.Strips*k.StripCost }

// stateWords returns the length of the state of all groups.
func (k *Kernel) stateWords(g Grid) int { return k.groups(g) * (k.Scratch + k.States) }

const cacheLine = 64

// allocate returns zeros that begin on a cache line. Tests replace it, to put
// guard pages around what kernels touch.
var allocate = func(size int) []byte {
	b := make([]byte, size+cacheLine)
	return b[-uintptr(unsafe.Pointer(&b[0]))%cacheLine:][:size]
}

// buffer returns count zeros for a kernel to work in.
func buffer[T uint16 | uint32](count int) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&allocate(count * int(unsafe.Sizeof(T(0))))[0])), count)
}

// fill sets every element of s to v.
func fill[T byte | uint32](s []T, v T) {
	s[0] = v
	for done := 1; done < len(s); done *= 2 {
		copy(s[done:], s[:done])
	}
}
