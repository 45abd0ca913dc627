package reference

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// spot is a sample to be painted.
type spot struct {
	x, y, channel, index int
	top                  int // the greatest value of the depth
}

// noise is the same for the same spot and seed, and lies in 0 to n − 1.
func (s spot) noise(seed, n int) int {
	return int(rand.NewPCG(uint64(s.x<<32+s.y<<2+s.channel), uint64(seed)).Uint64() % uint64(n))
}

// moving is a wave under noise that grows to the right, through every class. Each frame is new.
func moving(s spot) int {
	wave := 0.4 + 0.3*math.Sin(float64(s.x+9*s.index)/7+float64(s.channel))*math.Cos(float64(s.y)/5)
	return int(wave*float64(s.top)) + s.noise(s.index, 1+(s.x%128)*(s.x%128)*s.top>>17)
}

// still has a rough background that stays, so that a key frame helps.
func still(s spot) int {
	return moving(spot{s.x, s.y, s.channel, 0, s.top})*3/4 + s.noise(-1, 1+s.top/4) + s.noise(s.index, 1+s.top/100)
}

// drifting moves a rough texture, one way on the left and another on the right, over a pattern that stays.
// Its noise comes in patches, so that it pays to fit the spread.
func drifting(s spot) int {
	total := s.noise(-1, s.top/32) + s.noise(s.index, 2+(s.x/11+s.y/7)%3*s.top/40)
	if s.x < 220 {
		s.x, s.y = s.x+6*s.index, s.y+2*s.index
	} else {
		s.x, s.y = s.x+4*(1-s.index), s.y+4*(1-s.index)
	}
	for i := range 9 {
		total += spot{x: (s.x + i%3) / 2, y: (s.y + i/3) / 2}.noise(0, s.top/11)
	}
	return total
}

func white(s spot) int { return s.noise(s.index, s.top+1) }

// spiky needs escapes.
func spiky(s spot) int {
	if s.noise(s.index+100, 60) == 0 {
		return s.top * s.noise(s.index+200, 2)
	}
	return moving(s)
}

// patchy is black or saturated in wide areas, which are skipped.
func patchy(s spot) int {
	switch (s.x/100 + s.y/9) % 3 {
	case 0:
		return 0
	case 1:
		return s.top
	}
	return still(s)
}

func flat(s spot) int { return s.top / 3 }

func sparse(s spot) int { return still(s) / 7 * 7 }

// shifted leaves the low bits unused.
func shifted(paint func(spot) int) func(spot) int {
	return func(s spot) int { return paint(s) &^ 7 }
}

// stray uses the low bits in a few samples.
func stray(s spot) int {
	if s.noise(s.index+100, 200) == 0 {
		return still(s)
	}
	return still(s) &^ 7
}

// overflowing exceeds the stated depth.
func overflowing(s spot) int { return 3 * spiky(s) }

// picture is a made-up recording.
type picture struct {
	name   string
	layout frame.Layout
	frames int
	paint  func(spot) int
}

func layout(width, height, bits int, pixel frame.Pixel) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: bits, Pixel: pixel}
}

func pictures() []picture {
	all := []picture{
		{"several bands and tiles", layout(601, 450, 8, frame.Grey), 1, patchy},
		{"drifting", layout(440, 98, 8, frame.Grey), 2, drifting},
		{"drifting", layout(100, 50, 12, frame.RGB), 2, drifting},
		{"drifting", layout(181, 99, 12, frame.BayerGBRG), 2, drifting},
		{"wide", layout(1100, 6, 8, frame.Grey), 2, still},
		{"several groups", layout(40, 16, 8, frame.Grey), 20, still},
		{"several pages", layout(2, 1, 8, frame.Grey), pageFrames + 3, white},
		{"patchy", layout(331, 30, 12, frame.BayerGRBG), 2, patchy},
		{"patchy", layout(230, 20, 8, frame.RGB), 2, patchy},
		{"overflowing", layout(70, 20, 10, frame.Grey), 2, overflowing},
		{"shallow", layout(70, 40, 1, frame.Grey), 2, spiky},
		{"one row", layout(1500, 1, 12, frame.BayerRGGB), 2, still},
		{"one column", layout(1, 900, 16, frame.Grey), 2, flat},
		{"one pixel", layout(1, 1, 8, frame.RGB), 2, white},
	}
	for _, bits := range []int{8, 16} {
		for _, pixel := range []frame.Pixel{frame.Grey, frame.RGB, frame.BayerRGGB, frame.BayerGRBG, frame.BayerGBRG, frame.BayerBGGR} {
			all = append(all, picture{"still", layout(133+bits/16, 21, bits, pixel), 2, still})
		}
		for name, paint := range map[string]func(spot) int{
			"white": white, "shifted white": shifted(white), "spiky": spiky, "flat": flat, "sparse": sparse,
			"shifted": shifted(still), "stray": stray,
		} {
			all = append(all, picture{name, layout(131, 24, bits, frame.Grey), 2, paint})
		}
	}
	return append(all, picture{"stray", layout(67, 20, 12, frame.RGB), 2, stray})
}

func (p picture) source() *fixture.Source {
	return fixture.NewSource(p.layout, p.frames, 0, func(index int, f *frame.Frame) error {
		for y := range f.Height {
			for x := range f.Width {
				for c := range f.Channels() {
					f.SetSample(x, y, c, uint16(p.paint(spot{x, y, c, index, int(f.Max())})))
				}
			}
		}
		return nil
	})
}

// record has the real program make an archive.
func (p picture) record(t *testing.T, flags ...string) []byte {
	t.Helper()
	var raw []byte
	for i := range p.frames {
		raw = append(raw, must(frame.Read(t.Context(), p.source(), i)).Pix...)
	}
	l, out := p.layout, filepath.Join(t.TempDir(), "out.jlx")
	jlx(t, raw, append([]string{
		"record", out, "--size", fmt.Sprintf("%dx%d", l.Width, l.Height), "--bits", fmt.Sprint(l.Bits), "--pixel", string(l.Pixel),
	}, flags...)...)
	return must(os.ReadFile(out))
}

func scene(width, height, bits int, pixel frame.Pixel) camerafile.Recording {
	return camerafile.Recording{Layout: layout(width, height, bits, pixel), Frames: 3, Rate: 3000, Paint: camerafile.Scene}
}

// cameraFiles use every packing, and every way in which a frame deviates from the cadence.
func cameraFiles() map[string]camerafile.File {
	uneven := scene(20, 6, 12, frame.Grey)
	uneven.Stamp = func(index int) float64 { return float64(index*index-2) / 700 }
	long := scene(4, 1, 12, frame.Grey)
	long.Frames = pageFrames + 3
	long.Stamp = func(index int) float64 { return float64(10*index+index%7) / 30000 }
	dropped := scene(21, 6, 8, frame.Grey)
	dropped.Frames = 7
	return map[string]camerafile.File{
		"uneven.cine":    camerafile.Cine{Recording: uneven, First: -2, Exposure: 9 * frame.Microsecond},
		"long.cine":      camerafile.Cine{Recording: long, First: -500},
		"codes.cine":     camerafile.Cine{Recording: scene(32, 10, 10, frame.BayerGBRG), Packed: 10, RedGain: 1.5, BlueGain: 1.25},
		"packed.cine":    camerafile.Cine{Recording: scene(32, 10, 12, frame.Grey), Packed: 12, Decimation: 4},
		"turned.cine":    camerafile.Cine{Recording: scene(20, 6, 8, frame.Grey), Rotate: 90},
		"mirrored.cine":  camerafile.Cine{Recording: scene(20, 6, 12, frame.BayerRGGB), Rotate: 90, FlipH: true},
		"colour.cine":    camerafile.Cine{Recording: scene(20, 6, 12, frame.RGB), FlipH: true, RowPadding: 4},
		"packed.cihx":    camerafile.Photron{Recording: scene(21, 5, 12, frame.Grey), XML: true, Packed: true, First: -6, Step: 3},
		"higher.cih":     camerafile.Photron{Recording: scene(21, 6, 12, frame.Grey), Higher: true},
		"padded.cihx":    camerafile.Photron{Recording: scene(21, 6, 12, frame.Grey), XML: true, Packed: true, PaddedRows: true},
		"big-endian.ser": camerafile.SER{Recording: scene(21, 6, 16, frame.RGB), BigEndian: true, Flag: true, BGR: true},
		"filler.avi":     camerafile.AVI{Recording: scene(21, 6, 8, frame.RGB), Filler: true},
		"dropped.avi":    camerafile.AVI{Recording: dropped, Dropped: []int{2, 5}},
		"plain.seq":      camerafile.Seq{Recording: scene(21, 6, 8, frame.Grey), Spare: 3},
		"jpeg.seq":       camerafile.Seq{Recording: scene(24, 8, 8, frame.Grey), JPEG: true},
		"stack.tif":      camerafile.TIFF{Recording: scene(21, 6, 16, frame.Grey)},
	}
}
