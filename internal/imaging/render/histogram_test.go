package render

import (
	"image"
	"math"
	"slices"
	"testing"

	"example.org/jlx/frame"
)

func TestAutoLevels(t *testing.T) {
	var h Histogram
	for _, c := range []struct {
		name                string
		bits                int
		scene               func(x, y int) int
		black, white        int
		needed              bool
		saturatedPerMillion float64
	}{
		{"deeper than stated", 10, func(x, _ int) int { return 40 * x }, 0, 3960, true, 740000},
		{"dark with hot pixels", 12, func(x, y int) int { return []int{60 + x, 4095}[(x+y)/195] }, 60, 159, true, 1000},
		{"well lit", 8, func(x, _ int) int { return 20 + 2*x }, 20, 218, false, 0},
		{"one spark", 12, func(x, y int) int { return 7 + 300*((x+y)/198) }, 7, 307, true, 0},
		{"even", 16, func(_, _ int) int { return 500 }, 0, 1000, true, 0},
		{"black", 8, func(_, _ int) int { return 0 }, 0, 1, false, 0},
	} {
		h.Count(painted(grey(100, 100, c.bits), func(x, y, _ int) int { return c.scene(x, y) }), Fine)
		black, white := h.AutoLevels()
		if black != c.black || white != c.white || h.NeedsLevels(0) != c.needed || math.Round(1e6*h.Saturated(h.layout.Max())) != c.saturatedPerMillion {
			t.Errorf("%s: levels %d:%d, needed %v, saturated %v", c.name, black, white, h.NeedsLevels(0), h.Saturated(h.layout.Max()))
		}
	}
}

func TestAQuickHistogramSeesAllColoursOfAMosaic(t *testing.T) {
	var h Histogram
	h.Count(painted(frame.Layout{Width: 1024, Height: 540, Bits: 8, Pixel: frame.BayerRGGB}, func(_, _, c int) int { return c }), Quick)
	if quarter := uint32(h.Total / 4); h.Total >= 1024*540 || !slices.Equal(h.Counts[:3], []uint32{quarter, 2 * quarter, quarter}) {
		t.Errorf("counted %v of %d", h.Counts[:3], h.Total)
	}
}

func TestBinsHoldMeanCounts(t *testing.T) {
	h := Histogram{Counts: []uint32{1, 3, 10, 20}}
	for _, want := range [][]float64{{2, 15}, {1, 1, 3, 3, 10, 10, 20, 20}} {
		got := make([]float64, len(want))
		h.Bins(got, 0, 3)
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestGreyWorldLeavesOutSaturatedPixels(t *testing.T) {
	for _, pixel := range allPixels[1:] {
		f := painted(frame.Layout{Width: 21, Height: 9, Bits: 12, Pixel: pixel}, func(x, _, c int) int {
			return min(4095, []int{500, 1000, 250}[c]*(1+5*(x/10)))
		})
		if red, blue := (Settings{}).GreyWorld(f, image.Rectangle{}); red != 2 || blue != 4 {
			t.Errorf("%s: gains %v and %v", pixel, red, blue)
		}
	}
}

func TestGreyWorldAllowsForTheSensorsLevels(t *testing.T) {
	f := frame.New(frame.Layout{Width: 4, Height: 2, Bits: 12, Pixel: frame.BayerRGGB})
	copy(f.Pix16(), []uint16{64 + 50, 64 + 100, 900, 4070, 64 + 100, 64 + 25, 4070, 900})
	if red, blue := (Settings{}).WithCamera(&frame.Info{Black: 64, White: 4064}).GreyWorld(f, image.Rectangle{}); red != 2 || blue != 4 {
		t.Errorf("gains of %v and %v", red, blue)
	}
}

func TestFrameAtTheBlackLevelStaysBlack(t *testing.T) {
	f := frame.New(frame.Layout{Width: 2, Height: 1, Bits: 12, Pixel: frame.Grey})
	copy(f.Pix16(), []uint16{63, 64})
	var h Histogram
	h.Count(f, Fine)
	if h.NeedsLevels(64) || !h.NeedsLevels(0) {
		t.Error("only a sensor without a black level has light to show here")
	}
}
