package still

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"runtime"
	"testing"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

func TestUsualPicturesDecodeWithoutAllocatingAnImage(t *testing.T) {
	l := frame.Layout{Width: 256, Height: 256, Bits: 8, Pixel: frame.Grey}
	grey, colour := image.NewGray(image.Rect(0, 0, l.Width, l.Height)), image.NewRGBA(image.Rect(0, 0, l.Width, l.Height))
	for name, encode := range map[string]func(io.Writer) error{
		"PNG":           func(w io.Writer) error { return png.Encode(w, grey) },
		"JPEG":          func(w io.Writer) error { return jpeg.Encode(w, grey, nil) },
		"grey as YCbCr": func(w io.Writer) error { return jpeg.Encode(w, colour, nil) },
	} {
		t.Run(name, func(t *testing.T) {
			var file bytes.Buffer
			if err := encode(&file); err != nil {
				t.Fatal(err)
			}
			p, err := Parse(storage.Memory("", file.Bytes()))
			if err != nil {
				t.Fatal(err)
			}
			// A pool may drop what it holds, so the best of many runs counts.
			dst, least := frame.New(l), uint64(math.MaxUint64)
			for range 100 {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				if err := p.Into(t.Context(), dst); err != nil {
					t.Fatal(err)
				}
				runtime.ReadMemStats(&after)
				least = min(least, after.TotalAlloc-before.TotalAlloc)
			}
			if least >= uint64(l.Size()) {
				t.Errorf("decoding allocates %d bytes", least)
			}
		})
	}
}
