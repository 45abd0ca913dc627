package bincoder

import (
	"bytes"
	"hash/crc32"
	"math/rand/v2"
	"testing"
)

func TestTablesAreThoseOfTheFormat(t *testing.T) {
	if sum := crc32.ChecksumIEEE([]byte(codes)); sum != 0x7df2bd32 {
		t.Errorf("the codes have the checksum %x", sum)
	}
}

// A round is some decisions with their levels.
type round struct {
	levels    []Level
	decisions []uint8
}

func TestDecisionsComeBackWhateverTheirLevels(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	e, d := new(Encoder), new(Decoder)
	for name, draw := range map[string]func() (Level, bool){
		"true levels":   func() (Level, bool) { l := random.IntN(Levels); return Level(l), random.IntN(Levels) < l },
		"wrong levels":  func() (Level, bool) { return Level(random.IntN(Levels)), random.IntN(2) == 0 },
		"long runs":     func() (Level, bool) { return Level(random.IntN(3)), random.IntN(700) == 0 },
		"only the rare": func() (Level, bool) { return Level(random.IntN(Levels / 2)), true },
		"one bin":       func() (Level, bool) { return Levels - 42, true },
	} {
		for _, count := range []int{0, 1, 100} {
			rounds := make([]round, count)
			e.Reset()
			for i := range rounds {
				r := &rounds[i]
				for range min(random.IntN(2*Batch), Batch) {
					level, one := draw()
					r.levels, r.decisions = append(r.levels, level), append(r.decisions, map[bool]uint8{true: 1}[one])
				}
				e.Put(r.levels, r.decisions)
			}
			if rest, ok := d.Start(append(e.Finish(nil), "rest"...)); !ok || string(rest) != "rest" {
				t.Fatalf("%s: the bins are followed by %q", name, rest)
			}
			for i, r := range rounds {
				got := make([]uint8, len(r.levels))
				d.Take(r.levels, got)
				if !bytes.Equal(got, r.decisions) {
					t.Fatalf("%s: round %d of %d came back wrong", name, i, count)
				}
			}
		}
	}
}

func FuzzDecoder(f *testing.F) {
	var levels [Levels]Level
	for i := range levels {
		levels[i] = Level(i)
	}
	e, d := new(Encoder), new(Decoder)
	e.Reset()
	e.Put(levels[:], bytes.Repeat([]uint8{0, 1}, Levels/2))
	f.Add(e.Finish(nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		var decisions [Levels]uint8
		if _, ok := d.Start(data); !ok {
			return
		}
		d.Take(levels[:], decisions[:])
		if others := bytes.Trim(decisions[:], "\x00\x01"); len(others) > 0 {
			t.Errorf("a decision is %d", others[0])
		}
	})
}
