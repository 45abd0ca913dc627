package relabel

import (
	"context"
	"testing"

	"example.org/jlx/frame"
)

// Each frame of a counter is one sample, its own index.
type counter struct{ frame.Source }

func (counter) Read(_ context.Context, batch []frame.Request) {
	for _, r := range batch {
		r.Frame.Pix[0] = byte(r.Index)
	}
}

type blockCounter struct{ counter }

func (blockCounter) ReadBlock(index int, _ []byte) ([]byte, error) { return []byte{byte(index)}, nil }

type serialCounter struct{ counter }

func (serialCounter) Serial() {}

func TestViewKeepsTheNatureOfItsSource(t *testing.T) {
	info := &frame.Info{Layout: frame.Layout{Width: 1, Height: 1, Bits: 8}, Frames: 10}
	for _, src := range []frame.Source{counter{}, blockCounter{}, serialCounter{}} {
		for want, at := range map[byte]func(int) int{7: nil, 2: func(i int) int { return i % 5 }} {
			v := Source(src, info, at)
			if f, err := frame.Read(t.Context(), v, 7); err != nil || f.Pix[0] != want {
				t.Errorf("%T: frame %v, %v; want %d", src, f, err, want)
			}
			blocks, hasBlocks := v.(frame.BlockSource)
			_, isSerial := v.(frame.SerialSource)
			if hasBlocks != (src == blockCounter{}) || isSerial != (src == serialCounter{}) || Original(v) != src {
				t.Fatalf("%T became %T", src, v)
			}
			if hasBlocks {
				if block, _ := blocks.ReadBlock(7, nil); block[0] != want {
					t.Errorf("block %d, want %d", block[0], want)
				}
			}
		}
	}
}
