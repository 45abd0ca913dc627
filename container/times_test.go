package container_test

import (
	"maps"
	"runtime"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	. "example.org/jlx/internal/testkit/camerafile"
)

const year = 365 * 86400

func TestStampsAreTrueOrRepaired(t *testing.T) {
	const frames = 200
	steady := func(i int) float64 { return float64(i) / 1000 }
	from := func(first, last int, by float64) func(int) float64 {
		return func(i int) float64 {
			if i >= first && i <= last {
				return steady(i) + by
			}
			return steady(i)
		}
	}
	for name, c := range map[string]struct {
		stamp, want func(int) float64
		junk        bool
	}{
		"a gap":                 {from(90, frames, 0.005), from(90, frames, 0.005), false},
		"a gap before the last": {from(frames-1, frames, 2), from(frames-1, frames, 2), false},
		"bursts hours apart":    {from(190, frames, 9000), from(190, frames, 9000), false},
		"the last a year late":  {from(frames-1, frames, year), steady, true},
		"the last a day late":   {from(frames-1, frames, 86400), steady, true},
		"the first a day early": {from(0, 0, -86400), steady, true},
		"the first late":        {from(0, 0, 5), steady, true},
		"a tail of zeros":       {from(160, frames, -Epoch), steady, true},
		"a head of zeros":       {from(0, 37, -Epoch), steady, true},
		"one early":             {from(9, 9, -0.1), steady, true},
		"one late":              {from(9, 9, 0.1), steady, true},
	} {
		r := sized(scene(8, frame.Grey), 4, 2, frames)
		r.Stamp = c.stamp
		for _, f := range []File{Cine{Recording: r}, SER{Recording: r}, Seq{Recording: r}} {
			info := open(t, save(t, f)).Info()
			t.Run(name+" in "+info.Format, func(t *testing.T) {
				for i := range frames {
					near(t, "time", seconds(info, i), c.want(i), 1e-8)
				}
				near(t, "rate", float64(info.Rate)*c.want(frames-1), frames-1, 1e-4)
				if c.junk {
					wantWarning(t, info, "junk")
				} else {
					wantNoWarning(t, info)
				}
			})
		}
	}
}

func TestImpossibleDateKeepsTheIntervals(t *testing.T) {
	r := scene(8, frame.Grey)
	far := r
	far.Stamp = func(i int) float64 { return -14*year + float64(i)/1000 }
	for name, data := range map[string][]byte{
		"frames years before the trigger": Bytes(Cine{Recording: far}),
		"a trigger in 2106":               patched(Cine{Recording: r}, map[int]int{40: -1}),
		"a trigger in 1970":               patched(Cine{Recording: r}, map[int]int{40: 0}),
	} {
		t.Run(name, func(t *testing.T) {
			src := openBytes(t, data)
			wantFrames(t, src, r)
			wantWarning(t, src.Info(), "count from the first frame")
			equal(t, "triggered", src.Info().Triggered, false)
			near(t, "last time", seconds(src.Info(), 4), 0.004, 1e-7)
		})
	}
}

func TestUselessStampsLeaveTheHeadersRateOrNone(t *testing.T) {
	for _, stamp := range []func(int) float64{
		func(int) float64 { return 0 },
		func(i int) float64 { return -float64(i) },
	} {
		r := scene(8, frame.Grey)
		r.Stamp = stamp
		for rate, f := range map[frame.Rate]File{1000: Cine{Recording: r}, 0: SER{Recording: r}} {
			info := open(t, save(t, f)).Info()
			wantWarning(t, info, "not used")
			_, known := info.Time(1)
			if info.Rate != rate || info.Stamped || known != (rate > 0) {
				t.Errorf("%s: rate %v, stamped %v, known %v", info.Format, info.Rate, info.Stamped, known)
			}
		}
	}
}

func TestStampsWinOverTheHeadersRate(t *testing.T) {
	r := scene(8, frame.Grey)
	r.Rate, r.Stamp = 90000, func(i int) float64 { return float64(i) * 111.07e-6 }
	info := open(t, save(t, Cine{Recording: r})).Info()
	near(t, "rate", float64(info.Rate), 9003.3, 0.1)
	equal(t, "header's rate", info.HeaderRate, 90000)
}

// hugeFiles are sparse recordings of about 100 GB, in frames of the given side.
func hugeFiles(side int) map[string]func(testing.TB) string {
	r := Recording{Layout: frame.Layout{Width: side, Height: side, Bits: 8, Pixel: frame.Grey}, Frames: 100e9 / (side * side), Rate: 1000}
	saved := func(f File) func(testing.TB) string { return func(tb testing.TB) string { return save(tb, f) } }
	all := map[string]func(testing.TB) string{
		"cine": saved(Cine{Recording: r}), "ser": saved(SER{Recording: r}), "seq": saved(Seq{Recording: r}),
		"avi":  saved(AVI{Recording: r, PerRIFF: 1 << 30 / r.Size()}),
		"tiff": saved(imageJStack(r, "finterval=0.001\n")),
		"mraw": func(tb testing.TB) string { return Photron{Recording: r}.SavePair(tb, temp(tb, "shot.cih")) },
	}
	maps.Copy(all, hugeLaboratoryFiles(r))
	return all
}

func TestFramesBeyondFourGigabytesAreFound(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a file system with sparse files")
	}
	for name, create := range hugeFiles(10000) {
		t.Run(name, func(t *testing.T) {
			src := open(t, create(t))
			equal(t, "frames", src.Info().Frames, 1000)
			near(t, "last time", seconds(src.Info(), 999), 0.999, 1e-9)
			wantNoWarning(t, src.Info())
			if raw, ok := src.(packing.Source); ok {
				extent, err := raw.Extent(999)
				must(t, err)
				near(t, "the last frame's offset", float64(extent.Offset), 99.9e9, 1e6)
			}
		})
	}
}
