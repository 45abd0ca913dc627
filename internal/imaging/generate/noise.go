package generate

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

// openNoise makes every value equally likely, which no codec can compress.
func openNoise(o options, _ *frame.Info) painter {
	return func(ctx context.Context, index int, f *frame.Frame) error {
		r := newRandom(o.seed, index)
		return eachRow(ctx, f, func(_ int, row []byte) {
			for ; len(row) >= 8; row = row[8:] {
				binary.LittleEndian.PutUint64(row, r.next())
			}
			for x := range row {
				row[x] = byte(r.next())
			}
		})
	}
}

func eachRow(ctx context.Context, f *frame.Frame, paint func(y int, row []byte)) error {
	for y := range f.Height {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		paint(y, f.Row(y))
	}
	return nil
}

// random is a counter, scrambled by one wide multiplication. The standard
// generators cannot be inlined, and would take most of a frame's time.
type random uint64

func newRandom(seed uint64, stream int) random {
	r := random(seed)
	r = random(r.next() + uint64(stream))
	return random(r.next())
}

func (r *random) next() uint64 {
	*r += 0x9E3779B97F4A7C15
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xD1B54A32D192ED03)
	return high ^ low
}

func (r *random) between(low, high float64) float64 {
	return low + (high-low)*float64(r.next()>>11)/(1<<53)
}

// The sensor has read noise, and shot noise that grows with the light.
const (
	readNoise         = 0.7
	electronsPerLevel = 90
)

// readings holds 256 equally likely readings of each level of light.
var readings = sync.OnceValue(func() *[1 << 16]byte {
	var table [1 << 16]byte
	for quantile := range 256 {
		normal := math.Sqrt2 * math.Erfinv((float64(quantile)+0.5)/128-1)
		for level := range 256 {
			sigma := math.Sqrt(readNoise*readNoise + float64(level)/electronsPerLevel)
			table[level<<8|quantile] = grey(float64(level) + sigma*normal)
		}
	}
	return &table
})

// expose replaces each level of light in a row with what a sensor reads.
func (r *random) expose(row []byte) {
	table, state := readings(), *r
	for ; len(row) >= 8; row = row[8:] {
		// Each 16 bits of these hold a level and a random byte.
		const low = 0x00FF00FF00FF00FF
		levels, quantiles := binary.LittleEndian.Uint64(row), state.next()
		even, odd := levels&low<<8|quantiles&low, levels&^low|quantiles>>8&low
		row[0], row[1] = table[uint16(even)], table[uint16(odd)]
		row[2], row[3] = table[uint16(even>>16)], table[uint16(odd>>16)]
		row[4], row[5] = table[uint16(even>>32)], table[uint16(odd>>32)]
		row[6], row[7] = table[even>>48], table[odd>>48]
	}
	for x, level := range row {
		row[x] = table[uint16(level)<<8|uint16(byte(state.next()))]
	}
	*r = state
}

func grey(level float64) byte { return byte(max(0, min(int(level+0.5), 255))) }
