package jlx2

import (
	"testing"

	"example.org/jlx/frame"
)

func TestKeyIsForgottenOnceItsFramesAreRead(t *testing.T) {
	for name, c := range map[string]struct{ group, step, kept int }{
		"forwards":               {GroupLength, 1, 1},
		"forwards, short groups": {3, 1, 1},
		"backwards":              {GroupLength, -1, 1},
		"every second frame":     {GroupLength, 2, maxCachedKeys},
	} {
		cache, frames, decoded := newKeyCache(frame.Layout{Width: 4, Height: 4, Bits: 8}), 10*c.group, 0
		for n := 0; n < frames; n += max(c.step, 1) {
			index := n
			if c.step < 0 {
				index = frames - 1 - n
			}
			k, found := cache.acquire(index / c.group * c.group)
			if !found {
				decoded++
				cache.keep(k)
			}
			cache.noteRead(k, index)
			cache.release(k)
		}
		if len(cache.kept) != c.kept || decoded != 10 {
			t.Errorf("%s: %d keys are kept, and %d of 10 were decoded", name, len(cache.kept), decoded)
		}
	}
}
