//go:build peers

package peers

import (
	"bytes"
	"testing"

	"example.org/jlx/frame"
)

func TestPeersCompressAndRestoreFrames(t *testing.T) {
	peers := map[string]struct {
		encode func([]byte, *frame.Frame) ([]byte, error)
		decode func(*frame.Frame, []byte) error
	}{"CharLS": {EncodeCharLS, DecodeCharLS}, "libaec": {EncodeAEC, DecodeAEC}}
	for name, peer := range peers {
		for _, l := range []frame.Layout{
			{Width: 61, Height: 31, Bits: 8, Pixel: frame.Grey},
			{Width: 61, Height: 31, Bits: 12, Pixel: frame.BayerRGGB},
			{Width: 61, Height: 31, Bits: 8, Pixel: frame.RGB},
			{Width: 61, Height: 31, Bits: 16, Pixel: frame.RGB},
		} {
			t.Run(name+"/"+l.String(), func(t *testing.T) {
				want, got := ramp(l), frame.New(l)
				block, err := peer.encode(nil, want)
				if err != nil || len(block) >= l.Size() {
					t.Fatalf("%d bytes became %d: %v", l.Size(), len(block), err)
				}
				if err := peer.decode(got, block); err != nil || !bytes.Equal(got.Pix, want.Pix) {
					t.Fatalf("the frame did not come back: %v", err)
				}
				if peer.decode(got, block[:len(block)/2]) == nil {
					t.Error("half a block was accepted")
				}
			})
		}
	}
}

func ramp(l frame.Layout) *frame.Frame {
	f := frame.New(l)
	for i := range l.Width * l.Height * l.Channels() {
		x, y := i/l.Channels()%l.Width, i/l.Channels()/l.Width
		f.SetSample(x, y, i%l.Channels(), l.Max()-uint16(x+2*y+i%3))
	}
	return f
}
