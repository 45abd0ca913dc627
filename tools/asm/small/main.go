// Command small generates the kernels of the small codec. They are
// described in codec/internal/small/kernels.go.
package main

//go:generate go run . -out ../../../codec/internal/small/kernels_amd64.s

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

var avx2 = vector.Sets[0]

// These repeat the codec's constants.
const (
	lanes       = 16
	eighthShift = 5
)

func main() {
	weightedSum("smallSum", sumKind{})
	weightedSum("largeSum", sumKind{centred: true})
	weightedSum("smallScaledSum", sumKind{scaled: true})
	weightedSum("largeScaledSum", sumKind{centred: true, scaled: true})
	predict()
	compare()
	classify()
	answer()
	askSides()
	askFirstSteps()
	askSecondSteps()
	applyNearSteps()
	askFarSteps()
	applyFarStep()
	askParts()
	applyParts()
	takeFields()
	putFields()
	assemble()
	learn()
	unzip()
	zip()
	mismatch()
	weigh()
	dots()
	Generate()
}

// place returns the address of numbers[at].
func place() reg.Register {
	numbers := vector.Base("numbers")
	LEAQ(vector.At(numbers, Load(Param("at"), GP64()), 2), numbers)
	return numbers
}
