//go:build peers && !race

package fast_test

import (
	"math"
	"path/filepath"
	"testing"

	"example.org/jlx/codec/internal/fast"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/peers"
)

// againstJPEGLS returns the ratio of the sizes, with a key frame for each group.
func againstJPEGLS(t *testing.T, frames []*frame.Frame, group int) float64 {
	c, ours, theirs := fast.New(frames[0].Layout, cpu.Active()), 0, 0
	for i, f := range frames {
		var key []byte
		if i%group != 0 {
			key = frames[i-i%group].Pix
		}
		jls, err := peers.EncodeCharLS(nil, f)
		if err != nil {
			t.Fatal(err)
		}
		ours, theirs = ours+len(coded(t, c, f, key)[0].Block), theirs+len(jls)
	}
	return float64(ours) / float64(theirs)
}

func TestFootageIsSmallerThanInJPEGLS(t *testing.T) {
	const group = 16
	paths, mean := scenes(t), 1.0
	for _, path := range paths {
		ratio := againstJPEGLS(t, firstFrames(t, path, math.MaxInt), group)
		t.Logf("%.3f %s", ratio, filepath.Base(path))
		mean *= math.Pow(ratio, 1/float64(len(paths)))
	}
	t.Logf("%.3f geometric mean", mean)
	if mean > 1 {
		t.Fail()
	}
}
