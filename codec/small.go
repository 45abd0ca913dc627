package codec

import (
	"example.org/jlx/codec/internal/small"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
)

func init() {
	constructors[Small] = func(l frame.Layout, _ int) (Codec, error) { return small.New(l, cpu.Active()), nil }
}
