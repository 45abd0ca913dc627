package stall

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestStalledPlaceCostsOneWaitAndRecovers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ask := func(place string, takes time.Duration) (waited time.Duration, answered bool) {
			began := time.Now()
			n, err := Guard(place, func() (int, error) {
				time.Sleep(takes)
				return 7, nil
			})
			_, stalled := errors.AsType[*Error](err)
			if stalled == (n == 7) {
				t.Errorf("got %d, %v", n, err)
			}
			return time.Since(began), !stalled
		}
		for i, c := range []struct {
			place                string
			before, takes, waits time.Duration
			answered             bool
		}{
			{"far", 0, time.Minute, Patience, false},
			{"far", 0, 0, 0, false},
			{"near", 0, time.Millisecond, time.Millisecond, true},
			{"far", time.Minute, 0, 0, true},
		} {
			time.Sleep(c.before)
			if waited, answered := ask(c.place, c.takes); waited != c.waits || answered != c.answered {
				t.Errorf("question %d: answered %v after %v", i, answered, waited)
			}
		}
	})
}
