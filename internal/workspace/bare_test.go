package workspace

import (
	"image"
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/camerafile"
)

func TestPreviewOfBareFramesIsThePictureThatWouldOpen(t *testing.T) {
	take := camerafile.Recording{Layout: frame.Layout{Width: 8, Height: 4, Bits: 12, Pixel: frame.Grey}, Frames: 3, Paint: func(index int, f *frame.Frame) {
		f.SetSample(index, 1, 0, f.Max())
	}}
	path := camerafile.Save(t, filepath.Join(t.TempDir(), "a.raw"), camerafile.Bare{Recording: take, Packing: packing.Mono12p.Packing()})
	q := Request{Name: path, Reading: Reading{}.WithBare(bare.Spec{Layout: take.Layout, Packing: bare.Mono12p})}
	preview, err := previewBare(t.Context(), q, 2, image.Rect(0, 0, 12, 4), true)
	if err != nil {
		t.Fatal(err)
	}
	if margin, dark, bright := preview.RGBAAt(1, 1), preview.RGBAAt(3, 1), preview.RGBAAt(4, 1); margin.A != 0 || dark.R != 0 || bright.R != 255 {
		t.Errorf("the margin is %v, and the pixels are %v and %v", margin, dark, bright)
	}
}
