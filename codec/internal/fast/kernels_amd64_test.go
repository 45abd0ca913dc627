package fast

import "testing"

// The other tests try the best kernels of each level.
func TestAVX512KernelsAgreeWithoutVBMIToo(t *testing.T) {
	if !hasVBMI {
		t.Skip("this processor lacks VBMI, so those kernels are untried")
	}
	hasVBMI = false
	defer func() { hasVBMI = true }()
	t.Run("sound", TestEveryLevelWritesTheSameBlockAndReadsItBack)
	t.Run("damaged", TestLevelsAgreeOnDamagedBlocks)
}
