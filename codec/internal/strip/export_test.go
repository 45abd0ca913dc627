package strip

import (
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// GuardKernelMemory puts each buffer that a kernel is given during the test
// against a guard page, by turns at its end and at its start.
func GuardKernelMemory(t *testing.T) {
	usual, count := allocate, 0
	t.Cleanup(func() { allocate = usual })
	allocate = func(size int) []byte {
		count++
		return fixture.Guarded(t, size, count%7 < 4)
	}
}
