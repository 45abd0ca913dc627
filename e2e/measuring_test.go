//go:build window

package e2e

import (
	"image"
	"path/filepath"
	"testing"

	"example.org/jlx/internal/testkit/windowtest"
	"example.org/jlx/internal/workspace/recipe"
)

func TestLengthIsTypedStraightAfterTheClick(t *testing.T) {
	in := filepath.Join(t.TempDir(), "drop.jlx")
	windowtest.Run(t, "convert", "gen:demo,size=320x240", in, "--frames", "0:3")
	w := windowtest.Start(t, in)
	w.Settle()
	w.Keys("u")
	w.Click(image.Pt(500, 150))
	w.Click(image.Pt(500, 350))
	w.Settle()
	w.Type("20 mm")
	w.Keys("Return")
	w.Wait("the calibration to be saved", func() bool {
		r, _ := recipe.Read(in + recipe.Suffix)
		return r.Marks.Calibration.Metres == 0.02
	})
	w.Quit()
}
