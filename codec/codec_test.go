package codec

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

func TestStripCodecsSayWhatTheyCannotHold(t *testing.T) {
	for _, test := range []struct {
		name           Name
		bits, segments int
		pixel          frame.Pixel
		advice         string
	}{
		{JLX, 12, 8, frame.Grey, "use the codec fast"},
		{JLX, 8, 8, frame.RGB, "use the codec fast"},
		{JLX, 8, 8, frame.BayerRGGB, "use the codec fast"},
		{LX2, 9, 1, frame.Grey, "use the codec fast"},
		{JLX, 8, 0, frame.Grey, "choose 1 to 255"},
		{LX2, 8, 256, frame.Grey, "choose 1 to 255"},
	} {
		_, err := New(test.name, frame.Layout{Width: 4, Height: 4, Bits: test.bits, Pixel: test.pixel}, test.segments)
		if !errors.Is(err, frame.ErrUnsupported) || !strings.Contains(err.Error(), test.advice) {
			t.Errorf("%+v: %v", test, err)
		}
	}
}

func TestLX2CodesColourAsRowsOfSamples(t *testing.T) {
	pix := []byte("twenty-four samples here")
	encode := func(width int, pixel frame.Pixel) []byte {
		c, err := New(LX2, frame.Layout{Width: width, Height: 2, Bits: 8, Pixel: pixel}, 5)
		if err != nil {
			t.Fatal(err)
		}
		data, err := c.Encode(t.Context(), nil, pix, nil)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if grey := encode(12, frame.Grey); !bytes.Equal(encode(4, frame.RGB), grey) || !bytes.Equal(encode(12, frame.BayerGBRG), grey) {
		t.Error("colour is not coded as the same samples in grey are")
	}
}

func TestBuffersOfTheWrongSizeAreErrors(t *testing.T) {
	l := frame.Layout{Width: 40, Height: 9, Bits: 8, Pixel: frame.Grey}
	for _, name := range []Name{JLX, LX2, Fast, Small} {
		c, err := New(name, l, 8)
		if err != nil {
			t.Fatal(err)
		}
		block, _ := c.Encode(t.Context(), nil, make([]byte, l.Size()), nil)
		for _, size := range []int{0, l.Size() - 1, l.Size() + 1} {
			jobs := []Job{{Block: block, Pix: make([]byte, size)}, {Block: block, Pix: make([]byte, l.Size())}}
			c.Decode(t.Context(), jobs)
			if _, err := c.Encode(t.Context(), nil, make([]byte, size), nil); err == nil || jobs[0].Err == nil || jobs[1].Err != nil {
				t.Errorf("%s, %d bytes: encoding gives %v, and decoding %v and %v", name, size, err, jobs[0].Err, jobs[1].Err)
			}
		}
	}
}
