//go:build peers

package jlsfile

import (
	"bytes"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export/internal/scene"
	"example.org/jlx/internal/testkit/peers"
)

func TestCharLSReadsTheSameSamples(t *testing.T) {
	pictures := map[string]*frame.Frame{"beyond the stated depth": overRange()}
	for name, f := range scene.All() {
		pictures[name] = f
	}
	for name, f := range pictures {
		got := frame.New(f.Layout)
		if err := peers.DecodeCharLS(got, Append(nil, f, "text")); err != nil || !bytes.Equal(got.Pix, f.Pix) {
			t.Errorf("%s: the samples differ: %v", name, err)
		}
	}
}
