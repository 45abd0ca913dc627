package workspace

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func TestUserIsToldOnceOfAFrameThatDoesNotCome(t *testing.T) {
	newUser(t)
	synctest.Test(t, func(t *testing.T) {
		c, back := newClient(t), make(chan struct{})
		defer close(back)
		source := fixture.NewSource(frame.Layout{Width: 8, Height: 8, Bits: 8, Pixel: frame.Grey}, 1000, 1000, func(index int, _ *frame.Frame) error {
			if index > 900 {
				<-back
			}
			return nil
		})
		c.open(c.Open, Request{Name: "far", Source: source})
		expectTold := func(want int) {
			t.Helper()
			passed := false
			c.After(4*framePatience+time.Second, func() { passed = true })
			c.await("time to pass", func() bool { return passed })
			if got := strings.Count(c.noticeText(), "Still waiting"); got != want {
				t.Errorf("told %d times, want %d", got, want)
			}
		}
		c.Player.SetRange(frame.Range{Last: 9})
		c.Player.SetRate(0.1)
		c.Player.Play()
		expectTold(0)
		c.GoTo(950)
		expectTold(1)
	})
}
