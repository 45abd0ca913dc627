package video

import (
	"strings"
	"testing"

	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

func TestMosaicFollowsTheOrientation(t *testing.T) {
	const quarter = 1 << 14
	for _, c := range []struct {
		matrix  string
		syntax  map[string]int
		want    frame.Pixel
		warning string
	}{
		{"0: -1 0 0 1: 0 1 0", nil, frame.BayerRGGB, ""},
		{"0: 1 0 0 1: 0 -1 0", nil, frame.BayerBGGR, ""},
		{"0: 0 1 0 1: 1 0 0", nil, frame.BayerGBRG, ""},
		{"0: 0 0 0 1: 0 0 0", nil, frame.BayerGRBG, ""},
		{"", map[string]int{"anticlockwise_rotation": quarter}, frame.BayerRGGB, ""},
		{"", map[string]int{"anticlockwise_rotation": 3 * quarter}, frame.BayerBGGR, ""},
		{"", map[string]int{"anticlockwise_rotation": quarter / 2, "hor_flip": 1}, frame.BayerGRBG, "mirrored and turned by -45°"},
		{"0: -1 0 0 1: 0 1 0", map[string]int{"ver_flip": 1}, frame.BayerRGGB, "different orientations"},
	} {
		info, first := new(storage.Facts), label{width: 4, height: 2, pixelFormat: "bayer_grbg8"}
		describePicture(info, nil, first, outputFor(first, false).turned(orient(info, section{"displaymatrix": c.matrix}, sample{syntax: c.syntax})), mp4.Aperture{})
		if got := strings.Join(info.Warnings, "\n"); info.Pixel != c.want || !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%+v: got %s, with the warnings %q", c, info.Pixel, got)
		}
	}
}
