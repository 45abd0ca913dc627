// Package small is the archive codec that makes the smallest files.
// docs/codecs/small.md defines its blocks, and the words used here.
package small

import (
	"fmt"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// A mode is the first byte of a block.
type mode byte

const (
	modeStored mode = iota
	modePacked
	modeAlone
	modeKeyed
)

const modeSize = 1

// New returns a codec that uses the kernels of the given level. The level has
// no effect on the blocks.
func New(l frame.Layout, level cpu.Level) *block.Keyed {
	return block.NewKeyed(l, modeSize,
		func() block.Encoder { return newEncoder(l, level).encode },
		func() block.Decoder { return newDecoder(l, level).decode })
}

func damaged(cause string) error {
	return fmt.Errorf("the small block is %w: %s", frame.ErrDamaged, cause)
}
