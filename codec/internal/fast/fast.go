// Package fast is the default archive codec, made for vector processors.
// docs/codecs/fast.md defines its blocks, and the words used here.
package fast

import (
	"fmt"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// New returns a codec that uses the kernels of the given level. The level has
// no effect on the blocks.
func New(l frame.Layout, level cpu.Level) *block.Keyed {
	s, k := shapeOf(l), kernelsFor(level)
	return block.NewKeyed(l, storedHeaderSize,
		func() block.Encoder { return newEncoder(s, k).encode },
		func() block.Decoder { return newDecoder(s, k).decode })
}

func damaged(cause string) error {
	return fmt.Errorf("the fast block is %w: %s", frame.ErrDamaged, cause)
}
