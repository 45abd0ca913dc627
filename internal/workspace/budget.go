package workspace

import "example.org/jlx/scheduler"

// FrameBudget returns the bytes for decoded frames on a machine with so much
// memory, which is zero if unknown. The most fills the batches of 64 threads.
func FrameBudget(memory int64) int64 {
	const share, least, most, step = 4, 256 << 20, 16 << 30, 64 << 20
	if memory <= 0 {
		return scheduler.DefaultMemory
	}
	return max(least, min(most, memory/share/step*step))
}
