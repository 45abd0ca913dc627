package bincoder

import (
	"bytes"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestTablesAreThoseOfTheFormat(t *testing.T) {
	if sum := crc32.ChecksumIEEE([]byte(codes)); sum != 0x7df2bd32 {
		t.Errorf("the codes have the checksum %x", sum)
	}
}

// A draw gives the route and the decision of a place.
type draw func() (Route, bool)

// A filled round has n places.
type filled struct {
	Round
	n int
}

func drawRounds(random *rand.Rand, count int, next draw) []filled {
	rounds := make([]filled, count)
	for i := range rounds {
		r := &rounds[i]
		r.n = min(random.IntN(4*Places>>(i%4*2)), Places)
		for place := range r.n {
			route, one := next()
			r.Routes[place] = route
			if one && route != Skip {
				r.Decisions[place] = 1
			}
		}
	}
	return rounds
}

func encodeRounds(e *Encoder, rounds []filled) []byte {
	e.Reset()
	for i := range rounds {
		e.Put(&rounds[i].Round, rounds[i].n)
	}
	return e.Finish(nil)
}

func TestDecisionsComeBackFromTheSameBytesAtEveryLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	encoders := []*Encoder{NewEncoder(cpu.Generic), NewEncoder(cpu.Active())}
	decoders := []*Decoder{NewDecoder(cpu.Generic), NewDecoder(cpu.Active())}
	for _, test := range []struct {
		name string
		most int // rounds
		draw
	}{
		{"true levels", 100, func() (Route, bool) { l := random.IntN(Levels); return Routes[l], random.IntN(Levels) < l }},
		{"wrong levels", 100, func() (Route, bool) { return Routes[random.IntN(Levels)], random.IntN(2) == 0 }},
		{"skipped places", 100, func() (Route, bool) { return []Route{Skip, Skip, 9, 24}[random.IntN(4)], true }},
		{"long runs", 1600, func() (Route, bool) { return Routes[random.IntN(3)], random.IntN(700) == 0 }},
		{"only the rare", 100, func() (Route, bool) { return Routes[random.IntN(Levels/2)], true }},
		{"one bin", 1600, func() (Route, bool) { return Routes[Levels-300], random.IntN(3) > 0 }},
	} {
		for _, count := range []int{0, 1, test.most} {
			rounds := drawRounds(random, count, test.draw)
			data := encodeRounds(encoders[0], rounds)
			if !bytes.Equal(data, encodeRounds(encoders[1], rounds)) {
				t.Fatalf("%s: the levels disagree on %d rounds", test.name, count)
			}
			for _, d := range decoders {
				if rest, ok := d.Start(append(data, "rest"...)); !ok || string(rest) != "rest" {
					t.Fatalf("%s: the bins are followed by %q", test.name, rest)
				}
				for i, r := range rounds {
					got := Round{Routes: r.Routes}
					d.Take(&got, r.n)
					if got != r.Round {
						t.Fatalf("%s: round %d of %d came back wrong", test.name, i, count)
					}
				}
			}
		}
	}
}

// checkLevelsAgree takes more decisions from any bytes than short bins hold.
func checkLevelsAgree(t *testing.T, plain, best *Decoder, data []byte) {
	if _, ok := plain.Start(data); !ok {
		return
	}
	best.Start(data)
	for i := range 64 {
		var want Round
		for place := range Places {
			want.Routes[place] = Route(place*i%binCount | place%2<<invertedShift)
		}
		got := want
		plain.Take(&want, Places-i)
		best.Take(&got, Places-i)
		if got != want || slices.Max(got.Decisions[:]) > 1 {
			t.Fatalf("round %d is %v, but in plain Go %v", i, got.Decisions, want.Decisions)
		}
	}
}

func TestLevelsAgreeOnRandomBinsThatEndAtAGuardPage(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	plain, best := NewDecoder(cpu.Generic), NewDecoder(cpu.Active())
	for length := range 40 {
		var lengths expgolomb.Writer
		for range binCount {
			lengths.Unsigned(uint32(length), lengthOrder)
		}
		data := fixture.Guarded(t, len(lengths.Bytes())+binCount*length, true)
		random.Read(data[copy(data, lengths.Bytes()):])
		checkLevelsAgree(t, plain, best, data)
	}
}

func FuzzDecoder(f *testing.F) {
	random := rand.New(rand.NewPCG(5, 6))
	rounds := drawRounds(random, 4, func() (Route, bool) { return Routes[random.IntN(Levels)], random.IntN(2) == 0 })
	f.Add(encodeRounds(NewEncoder(cpu.Active()), rounds))
	plain, best := NewDecoder(cpu.Generic), NewDecoder(cpu.Active())
	f.Fuzz(func(t *testing.T, data []byte) { checkLevelsAgree(t, plain, best, data) })
}
