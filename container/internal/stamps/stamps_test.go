package stamps

import (
	"errors"
	"math/rand/v2"
	"testing"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// apply returns the facts of a recording whose clock counts microseconds.
func apply(t *testing.T, frames int, scattered bool, at func(int) (int64, error)) *storage.Facts {
	info := storage.Memory("", nil).Facts("")
	info.Frames = frames
	if err := (Stamps{At: at, PerSecond: 1e6, Scattered: scattered}).Apply(info, frame.Steady{}); err != nil {
		t.Fatal(err)
	}
	return info
}

func TestLongRecordingIsReadOnlyWhereItIsAskedFor(t *testing.T) {
	const frames, gapAt = 500_000_000, 123_456_789
	for scattered, most := range map[bool]int{false: 20000, true: 500} {
		reads := 0
		info := apply(t, frames, scattered, func(i int) (int64, error) {
			reads++
			return int64(10*i + 7*min(i/gapAt, 1)), nil
		})
		before, _ := info.Time(gapAt - 1)
		if after, _ := info.Time(gapAt); after-before != 17*frame.Microsecond || reads > most {
			t.Errorf("a gap of %v, after %d reads", after-before, reads)
		}
	}
}

func TestJunkAnywhereLeavesTheOtherTimesTrue(t *testing.T) {
	const frames = 150
	for bad := range frames {
		for _, by := range []int64{-1500, 1500, 1 << 62} {
			info := apply(t, frames, true, func(i int) (int64, error) {
				if i == bad {
					return int64(10*i) + by, nil
				}
				return int64(10 * i), nil
			})
			isGap := bad == 0 && by == -1500 || bad == frames-1 && by == 1500
			for i := 0; i < frames && !isGap; i += 3 {
				if got, _ := info.Time(i); (got+500)/1000 != frame.Time(i)*10*frame.Microsecond/1000 {
					t.Fatalf("with frame %d out by %d, frame %d is at %d ps", bad, by, i, got)
				}
			}
		}
	}
}

func TestUnreadableStampIsUnknown(t *testing.T) {
	var failure error
	info := apply(t, 1000, true, func(i int) (int64, error) { return int64(i), failure })
	failure = errors.New("gone")
	if _, known := info.Time(500); known {
		t.Error("the time is known")
	}
}

func FuzzTimesNeverFall(f *testing.F) {
	for seed := range uint64(40) {
		f.Add(seed, uint16(seed*seed), uint8(seed*3))
	}
	f.Fuzz(func(t *testing.T, seed uint64, count uint16, junkShare uint8) {
		random := rand.New(rand.NewPCG(seed, 0))
		readings := make([]int64, count%2000+1)
		for i := range readings {
			readings[i] = int64(i) << (seed % 40)
			if random.IntN(256) < int(junkShare) {
				readings[i] += int64(random.Uint64()) >> random.IntN(64)
			}
		}
		info := apply(t, len(readings), seed%2 == 0, func(i int) (int64, error) { return readings[i], nil })
		times := make([]frame.Time, len(readings))
		for _, i := range random.Perm(len(times)) {
			times[i], _ = info.Time(i)
		}
		for i := 1; i < len(times); i++ {
			if again, _ := info.Time(i); times[i] < times[i-1] || again != times[i] {
				t.Fatalf("frame %d is at %d, then at %d, after %d", i, times[i], again, times[i-1])
			}
		}
	})
}
