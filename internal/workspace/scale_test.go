package workspace

import (
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

func (c *client) setZero(r *Recording, index int) {
	r.SetZero(new(r.Info().Number(index)))
	c.settle()
}

func TestTimeZeroIsRememberedAndLeavesTheTriggerWhereItIs(t *testing.T) {
	newUser(t)
	name := shot(t, 1, 1000)
	c := view(t, name)
	trigger, _ := c.Leader.Trigger()
	own, _ := c.Leader.Info().Time(0)
	c.setZero(c.Leader, 2)
	c.Leader.Reset()
	c.Close()

	c = view(t, name)
	first, _ := c.Leader.Info().Time(0)
	if now, found := c.Leader.Trigger(); (first+2*frame.Millisecond)/frame.Microsecond != 0 || now != trigger || !found {
		t.Errorf("the first frame is at %v, and the trigger at index %d", first, now)
	}
	c.Leader.SetZero(nil)
	c.settle()
	if first, _ := c.Leader.Info().Time(0); first != own {
		t.Errorf("the camera's time of %v has become %v", own, first)
	}
}

func TestCamerasStayInStepUntilEachHasATimeZero(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 1, 1000))
	second := c.open(c.Add, Request{Name: shot(t, 2, 1000)})
	expect := func(want int) {
		t.Helper()
		if got, _ := c.Pairing(second).Index(3); got != want {
			t.Errorf("index 3 goes with %d, want %d", got, want)
		}
	}
	c.setZero(c.Leader, 2)
	expect(3)
	c.setZero(second, 1)
	expect(2)
}

func TestAnotherRecordingTakesThePlaneAndLensButNotTimeZero(t *testing.T) {
	applyBothWays(t, func(t *testing.T, apply func(string, string) *client) {
		a, b := shot(t, 1, 1000), shot(t, 2, 1000)
		c := view(t, a)
		want := marks.Set{
			Plane: marks.Plane{Corners: [4]marks.Point{{}, {X: 9}, {X: 9, Y: 9}, {Y: 9}}, Width: 1, Height: 1},
			Lens:  &lens.Model{Width: c.Leader.Info().Width, Height: c.Leader.Info().Height, Parameters: lens.Parameters{FX: 99, FY: 99, K1: -0.1}},
		}
		want.Units.Length = "ft"
		check(t, c.Leader.EditScale("Set up", func(s *marks.Set) { *s = want }))
		c.setZero(c.Leader, 2)
		c.open(c.Open, Request{Name: b})
		c.Leader.EditMarks("Ruler", func(s *marks.Set) { s.Calibration = marks.Calibration{To: marks.Point{X: 10}, Metres: 0.01} })
		c.Close()

		c = apply(b, a+recipe.Suffix)
		c.expectNotice("keeps its own time zero")
		if got := c.Leader.Recipe(); got.Zero != nil || !got.Marks.Equal(want) {
			t.Errorf("the recipe is %+v", got)
		}
	})
}

func TestUndistortFollowsTheLens(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 1, 1000))
	info, corner := c.Leader.Info(), marks.Point{X: 9, Y: 6}
	withLens := func(k1 float64) marks.Point {
		c.Leader.Edit("Lens", func(r *recipe.Recipe) {
			r.Filters = make([]recipe.Filter, 1)
			check(t, r.Filters[0].UnmarshalText([]byte("undistort")))
			r.Marks.Lens = &lens.Model{Width: info.Width, Height: info.Height, Parameters: lens.Parameters{FX: 99, FY: 99, K1: k1}}
		})
		c.settle()
		return c.Leader.Streams().FromRecorded(corner)
	}
	if ideal, barrel := withLens(0), withLens(-0.5); ideal.Sub(corner).Length() > 1e-6 || !(barrel.Sub(corner).Length() > 0.01) {
		t.Errorf("%v is shown at %v, and then at %v", corner, ideal, barrel)
	}
}
