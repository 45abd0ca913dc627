package driver

import (
	"math/rand/v2"
	"testing"

	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/gpu/opencl"
)

func TestCamerasFramesFillAWarpOfAUsualGPU(t *testing.T) {
	camera := offload.Grid{Width: 1696, Height: 1710, Strips: 8, Columns: 212}
	for l, want := range map[limits]int{{1024, 48 << 10}: 4, {256, 32 << 10}: 2, {16, 64 << 10}: 2, {256, 8 << 10}: 0, {1, 32 << 10}: 0} {
		if got := group(camera, l, true).frames; got != want {
			t.Errorf("%+v: %d frames in a group, want %d", l, got, want)
		}
	}
}

func TestNoJobExceedsALimit(t *testing.T) {
	random, fitting := rand.New(rand.NewPCG(1, 2)), 0
	upTo := func(bits int) int { return 1 + random.IntN(1<<random.IntN(bits+1)) }
	for range 5000 {
		g := offload.Grid{Strips: upTo(8), Columns: upTo(8), Height: upTo(12)}
		g.Width = g.Strips * g.Columns
		l, r, lengths := limits{upTo(12), upTo(24)}, room{upTo(30), upTo(30), upTo(30)}, make([]int, upTo(8))
		for i := range lengths {
			lengths[i] = upTo(16)
		}
		grouped := group(g, l, random.IntN(2) == 0)
		s, stream := r.fit(g, grouped, lengths)
		if s.Frames == 0 {
			continue
		}
		fitting++
		if grouped.frames*g.Strips > l.groupItems || grouped.localBytes > l.localMemory || stream > r.stream ||
			grouped.groups(s.Frames)*grouped.savedBytes > r.saved || s.BandRows < 1 || s.Frames*s.BandRows*g.Width > r.band || s.BandRows*g.Columns > bandColumns {
			t.Fatalf("%+v under %+v and %+v: %+v, %+v", g, l, r, grouped, s)
		}
	}
	if fitting < 100 {
		t.Errorf("only %d jobs fitted", fitting)
	}
}

func TestBestDeviceIsChosenUnlessOneIsNamed(t *testing.T) {
	devices := []opencl.Device{
		{Name: "Processor", SharesMemory: true, ComputeUnits: 64},
		{Name: "Built-in GPU", IsGPU: true, SharesMemory: true, ComputeUnits: 96},
		{Name: "Small card", IsGPU: true, ComputeUnits: 10},
		{Name: "Large card", IsGPU: true, ComputeUnits: 40},
	}
	for wanted, want := range map[string]string{"": "Large card", "SMALL": "Small card", "p": "Built-in GPU", "other": ""} {
		if got, err := choose(devices, wanted); got.Name != want || (err != nil) != (want == "") {
			t.Errorf("%q gives %q and %v, want %q", wanted, got.Name, err, want)
		}
	}
}
