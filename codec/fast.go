package codec

import (
	"example.org/jlx/codec/internal/fast"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
)

func init() {
	constructors[Fast] = func(l frame.Layout, _ int) (Codec, error) { return fast.New(l, cpu.Active()), nil }
}
