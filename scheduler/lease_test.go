package scheduler

import (
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func TestReleasingTwiceLeavesAnotherHoldersFrame(t *testing.T) {
	fixture.Watchdog(t)
	for name, other := range map[string]func(get func(index int) *Lease) *Lease{
		"from a cursor": func(get func(int) *Lease) *Lease {
			mine, theirs := get(7), get(7)
			mine.Release()
			mine.Release()
			return theirs
		},
		"retained": func(get func(int) *Lease) *Lease {
			mine := get(7)
			theirs := mine.Retain()
			mine.Release()
			mine.Release()
			return theirs
		},
		"leased later": func(get func(int) *Lease) *Lease {
			var old []*Lease
			for index := 100; index < 200; index++ {
				old = append(old, get(index))
				old[len(old)-1].Release()
			}
			theirs := get(7)
			for _, mine := range old {
				mine.Release()
			}
			return theirs
		},
	} {
		s := New(Config{Threads: 1, Memory: 4 * bufferCost(small.Size())})
		cursor := s.Open(fixture.NewSource(small, 500, 0, stamp)).NewPass(Background, frame.Range{Last: -1})
		get := func(index int) *Lease {
			lease, err := cursor.Get(t.Context(), index)
			if err != nil {
				t.Fatal(err)
			}
			return lease
		}
		theirs := other(get)
		for index := 200; index < 300; index++ {
			get(index).Release()
		}
		if got := stampOf(theirs.Frame()); got != 7 || theirs.Index() != 7 {
			t.Errorf("%s: frame 7 became frame %d", name, got)
		}
		theirs.Release()
		s.Close()
		if usage := s.Usage(); usage.Leases != 0 || usage.Bytes != 0 {
			t.Errorf("%s: %+v is left", name, usage)
		}
	}
}

func TestRetainedHoldMayBeReleasedThroughTheFirstLease(t *testing.T) {
	fixture.Watchdog(t)
	s := New(Config{Threads: 1})
	defer s.Close()
	lease, err := s.Open(fixture.NewSource(small, 1, 0, stamp)).NewCursor(Background).Get(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	lease.Retain()
	for want := 1; want >= 0; want-- {
		lease.Release()
		if got := s.Usage().Leases; got != want {
			t.Errorf("%d leases are held, want %d", got, want)
		}
	}
}
