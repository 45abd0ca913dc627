package cadence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

// A take is a steady recording as a container stamps it.
type take struct {
	rate      frame.Rate
	perSecond float64
	frames    int
	dropped   []int
}

// stamps begins so far into a tick, and returns the frames' numbers too.
func (k take) stamps(start float64) (s Stamps, numbers []frame.Number) {
	s.PerSecond = k.perSecond
	for n := range k.frames {
		if !slices.Contains(k.dropped, n) {
			s.Ticks = append(s.Ticks, 7000+int64(math.Floor(start+float64(n)*k.perSecond/float64(k.rate))))
			numbers = append(numbers, frame.Number(n))
		}
	}
	return s, numbers
}

var starts = []float64{1e-7, 0.26, 0.5 + 1e-7, 0.93}

func TestRoundedStampsGiveTheTrueRate(t *testing.T) {
	fixture.SkipUnderRace(t)
	const ntsc = 1000.0 / 1001
	for _, perSecond := range []float64{600, 1000, 90000} {
		for _, rate := range []frame.Rate{24 * ntsc, 30 * ntsc, 30, 240 * ntsc, 240, 333, 480, 700, 960 * ntsc, 960, 980, 1000, 1100, 1920, 5000, 6400, 20000, 100000} {
			for _, start := range starts {
				s, _ := take{rate: rate, perSecond: perSecond, frames: 20000}.stamps(start)
				for _, stated := range []frame.Rate{0, rate, 25} {
					if c := s.Fit(stated); c == nil || c.Rate != rate || c.Missing() != 0 || c.IsDoubtful() {
						t.Errorf("%v frames/s on a clock of %v, from %v, stated as %v: got %+v", rate, perSecond, start, stated, c)
					}
				}
			}
		}
	}
}

func TestDroppedFramesStayGaps(t *testing.T) {
	for _, k := range []take{
		{30, 1000, 60, []int{20}},
		{30000.0 / 1001, 1000, 900, []int{1, 500, 501, 502}},
		{25, 25, 30, []int{4, 9, 14, 19, 24}},
		{240, 600, 200, []int{17, 90, 91}},
		{333, 90000, 100, []int{50}},
		{480, 1000, 60, []int{30}},
		{480, 1000, 300, []int{10, 11, 12, 13, 14, 15, 16, 100, 250}},
		{960, 1000, 300, []int{40, 170, 171}},
		{1000, 1000, 100, []int{30}},
		{1000, 1000, 300, []int{30, 45, 200, 280}},
		{5000, 1000, 300, []int{62, 140, 141, 142, 143, 144, 145, 146}},
	} {
		for _, stated := range []frame.Rate{0, k.rate} {
			t.Run(fmt.Sprint(k, stated), func(t *testing.T) {
				for _, start := range starts {
					s, numbers := k.stamps(start)
					c := s.Fit(stated)
					if c == nil || c.Rate != k.rate || c.Missing() != int64(len(k.dropped)) {
						t.Fatalf("from %v: got %+v", start, c)
					}
					for i, want := range numbers {
						// Within a tick, nothing says which frame is the missing one.
						if got := c.Number(i); math.Abs(float64(got-want))*k.perSecond/float64(k.rate) >= 1 {
							t.Fatalf("from %v: index %d is frame %d, want %d", start, i, got, want)
						}
					}
				}
			})
		}
	}
}

func TestVariableRatesHaveNoCadence(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, interval := range map[string]func(i int) int64{
		"jitter":            func(int) int64 { return 32 + random.Int64N(4) },
		"slowing":           func(i int) int64 { return 2 + int64(i/10) },
		"a slower stretch":  func(i int) int64 { return 4 + 28*int64(i/90) },
		"a pause":           func(i int) int64 { return 40 + 70*int64(i/50*(i%50/49)) },
		"faster than ticks": func(i int) int64 { return int64(i%(2+i/50*3)) / int64(1+i/50*3) },
	} {
		s := Stamps{Ticks: []int64{0}, PerSecond: 1000}
		for i := range 110 {
			s.Ticks = append(s.Ticks, s.Ticks[i]+interval(i))
		}
		for _, stated := range []frame.Rate{0, 25, 30, 250} {
			if c := s.Fit(stated); c != nil {
				t.Errorf("%s, stated as %v: got %+v", name, stated, c)
			}
		}
	}
}

func TestHalvesMayBeRoundedBothWays(t *testing.T) {
	s := Stamps{PerSecond: 1000}
	for n := range 200 {
		s.Ticks = append(s.Ticks, int64(math.RoundToEven(12.5*float64(n))))
	}
	if c := s.Fit(0); c == nil || c.Rate != 80 || c.Missing() != 0 {
		t.Errorf("got %+v", c)
	}
}

func TestRoundingIsSeenThroughAFinerClock(t *testing.T) {
	for first, finer := range map[float64]int64{1000: 16, 600: 32} {
		s, _ := take{rate: 240, perSecond: first, frames: 100}.stamps(0.5)
		s.PerSecond *= float64(finer)
		for i := range s.Ticks {
			s.Ticks[i] *= finer
		}
		if c := s.Fit(0); c == nil || c.Rate != 240 || c.Missing() != 0 {
			t.Errorf("first on a clock of %v: got %+v", first, c)
		}
	}
}

func TestARateThatTheStampsLeaveOpenIsDoubtful(t *testing.T) {
	for _, c := range []struct {
		rate   frame.Rate
		frames int
		want   bool
	}{{5000, 60, false}, {5000, 8, true}, {5500, 30, true}, {5500, 3000, false}, {4900, 100, true}} {
		s, _ := take{rate: c.rate, perSecond: 1000, frames: c.frames}.stamps(0.5)
		if got := s.Fit(0); got == nil || got.IsDoubtful() != c.want || got.Low > c.rate || got.High < c.rate {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func FuzzCadenceStaysWithinATickOfTheStamps(f *testing.F) {
	f.Add([]byte{2, 2, 3, 2, 4, 2}, uint16(1000), uint16(480))
	f.Add([]byte{0, 0, 1, 0, 0, 0, 0, 1}, uint16(1000), uint16(0))
	f.Fuzz(func(t *testing.T, intervals []byte, perSecond, stated uint16) {
		s := Stamps{Ticks: []int64{0}, PerSecond: float64(perSecond)}
		for i, interval := range intervals {
			s.Ticks = append(s.Ticks, s.Ticks[i]+int64(interval))
		}
		c := s.Fit(frame.Rate(stated))
		for i := 1; c != nil && i < len(s.Ticks); i++ {
			at, _ := c.Time(i)
			if c.Number(i) <= c.Number(i-1) || math.Abs(at.Seconds()-s.since(i)/s.PerSecond) > 1.001*max(1/s.PerSecond, 1.0/600) {
				t.Fatalf("index %d is frame %d at %v s, by %+v", i, c.Number(i), at.Seconds(), c)
			}
		}
	})
}
