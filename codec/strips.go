package codec

import (
	"fmt"

	"example.org/jlx/codec/internal/jlx"
	"example.org/jlx/codec/internal/lx2"
	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

func newJLX(l frame.Layout, segments int) (coder, error) {
	if l.Bits > 8 || l.Pixel != frame.Grey {
		return nil, fmt.Errorf("a picture of %v is %w by the codec jlx, which holds 8-bit grey only: use the codec fast", l, frame.ErrUnsupported)
	}
	grid, err := strip.NewGrid(l.Width, l.Height, segments)
	if err != nil {
		return nil, err
	}
	return jlx.New(grid, cpu.Active()), nil
}

// newLX2 codes a mosaic as if it were grey, and RGB as rows of 3×W samples.
func newLX2(l frame.Layout, segments int) (coder, error) {
	if l.Bits > 8 {
		return nil, fmt.Errorf("a picture of %v is %w by the codec lx2, which holds 8 bits at most: use the codec fast", l, frame.ErrUnsupported)
	}
	grid, err := strip.NewGrid(l.Stride(), l.Height, segments)
	if err != nil {
		return nil, err
	}
	return lx2.New(grid, cpu.Active()), nil
}
