package codec

import (
	"fmt"

	"example.org/jlx/codec/internal/jlx"
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
)

func init() { constructors[JLX] = newJLX }

func newJLX(l frame.Layout, segments int) (Codec, error) {
	if l.Bits > 8 || l.Pixel != frame.Grey {
		return nil, fmt.Errorf("a picture of %v is %w by the codec jlx, which holds 8-bit grey only: use the codec fast", l, frame.ErrUnsupported)
	}
	grid, err := strip.NewGrid(l.Width, l.Height, segments)
	if err != nil {
		return nil, err
	}
	return jlx.New(grid, cpu.Active()), nil
}
