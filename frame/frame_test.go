package frame

import "testing"

func TestSteadyTimeIsNeverASumOfRoundedIntervals(t *testing.T) {
	if got, _ := (Steady{Rate: 30000}).Time(20000); got != 666_666_666_667 {
		t.Errorf("frame 20,000 at 30,000 a second is at %d ps", got)
	}
	if _, known := (Steady{}).Time(1); known {
		t.Error("a time is known without a rate")
	}
}

func TestFramesAreFoundByNumberAndByTime(t *testing.T) {
	info := Info{Frames: 4, Timeline: Steady{First: -10, Step: 5, Rate: 1000}}
	for n, want := range map[Number]int{-99: 0, -10: 0, -9: 1, 0: 2, 5: 3, 6: 4} {
		if got, exact := info.Index(n); got != want || exact != (n == -10 || n == 0 || n == 5) {
			t.Errorf("number %d is at index %d (exact: %v), want %d", n, got, exact, want)
		}
	}
	for at, want := range map[Time]int{-Second: 0, -7500 * Microsecond: 0, -7499 * Microsecond: 1, 0: 2, Second: 3} {
		if got, _ := info.Nearest(at); got != want {
			t.Errorf("%v s is nearest to index %d, want %d", at.Seconds(), got, want)
		}
	}
}

func TestDeepSamplesAreLittleEndianAndInterleaved(t *testing.T) {
	f := New(Layout{Width: 2, Height: 2, Bits: 12, Pixel: RGB})
	f.SetSample(1, 1, 2, 0xABC)
	if row := f.Row(1); len(row) != 12 || row[10] != 0xBC || row[11] != 0x0A || f.Sample(1, 1, 2) != 0xABC {
		t.Errorf("% x", f.Pix)
	}
}

func TestBayerPatternIsNamedByItsRedSample(t *testing.T) {
	for x := range 2 {
		for y := range 2 {
			p := Bayer(x, y)
			if rx, ry := p.Red(); rx != x || ry != y || p[len("bayer-")+2*y+x] != 'r' {
				t.Errorf("red at %d,%d is %s, with red at %d,%d", x, y, p, rx, ry)
			}
		}
	}
}

func TestImpossibleLayoutsAreRefused(t *testing.T) {
	for _, l := range []Layout{{0, 1, 8, Grey}, {1, MaxSide + 1, 8, Grey}, {1, 1, 17, Grey}, {1, 1, 8, "cmyk"}, {MaxSide, MaxSide, 8, Grey}} {
		if l.Validate() == nil {
			t.Errorf("%v is accepted", l)
		}
	}
	if err := (Layout{8192, 8192, 16, RGB}).Validate(); err != nil {
		t.Error(err)
	}
}
