package container_test

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"math"
	"os"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/fixture"
)

type expected struct {
	Frames, Width, Height, Bits int
	Pixel                       frame.Pixel
	FirstFrame                  frame.Number `json:"first_frame"`
	FPS                         float64
	FirstTime                   *float64 `json:"first_time_s"`
	SHA256                      string
	Codes                       string `json:"sha256_p10_codes"`
}

func eachReal(t *testing.T, folder string, test func(t *testing.T, src frame.Source, want expected)) {
	data, err := os.ReadFile(fixture.Shared(t, folder, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var all map[string]expected
	if err := json.Unmarshal(data, &all); err != nil || len(all) == 0 {
		t.Fatalf("%d entries: %v", len(all), err)
	}
	for name, want := range all {
		t.Run(name, func(t *testing.T) { test(t, open(t, fixture.Shared(t, folder, name)), want) })
	}
}

func hashOf(frames int, pix func(index int) []byte) string {
	hash := sha256.New()
	for i := range frames {
		hash.Write(pix(i))
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func checkPixels(t *testing.T, src frame.Source, want expected) {
	info := src.Info()
	if l := (frame.Layout{Width: want.Width, Height: want.Height, Bits: want.Bits, Pixel: want.Pixel}); info.Layout != l || info.Frames != want.Frames {
		t.Fatalf("%d frames of %v, want %d of %v", info.Frames, info.Layout, want.Frames, l)
	}
	if want.SHA256 != "" && hashOf(info.Frames, func(i int) []byte { return read(t, src, i).Pix }) != want.SHA256 {
		t.Error("the samples differ")
	}
}

func TestRealScenesGiveTheirSamples(t *testing.T) {
	eachReal(t, "footage", func(t *testing.T, src frame.Source, want expected) {
		want.Pixel = frame.Grey
		checkPixels(t, src, want)
		if info := src.Info(); len(info.Warnings) > 0 || info.Rate != 0 || info.Number(0) != 0 {
			t.Errorf("rate %v, first frame %d, warnings %q", info.Rate, info.Number(0), info.Warnings)
		}
	})
}

func TestRealCameraFilesGiveTheirValues(t *testing.T) {
	eachReal(t, "formats", func(t *testing.T, src frame.Source, want expected) {
		checkPixels(t, src, want)
		info := src.Info()
		if info.Number(0) != want.FirstFrame || math.Abs(float64(info.Rate)-want.FPS) > 0.0005 {
			t.Errorf("first frame %d at %v frames/s, want %d at %v", info.Number(0), info.Rate, want.FirstFrame, want.FPS)
		}
		if first, _ := info.Time(0); want.FirstTime != nil && math.Abs(first.Seconds()-*want.FirstTime) > 0.51e-9 {
			t.Errorf("first time %.10f, want %.10f", first.Seconds(), *want.FirstTime)
		}
		if raw, ok := src.(packing.Source); ok {
			checkRebuilds(t, raw, want.Codes)
		} else if want.Codes != "" {
			t.Error("the codes cannot be had")
		}
	})
}

// checkRebuilds checks that packing each frame's samples gives the file's bytes.
func checkRebuilds(t *testing.T, src packing.Source, codes string) {
	info, p := src.Info(), src.Packing()
	file, err := os.ReadFile(info.Files[0])
	if err != nil {
		t.Fatal(err)
	}
	f, packed := frame.New(info.Layout), make([]byte, p.Size(info.Layout))
	hash := hashOf(info.Frames, func(i int) []byte {
		extent, err := src.Extent(i)
		if err != nil {
			t.Fatal(err)
		}
		stored := file[extent.Offset:][:extent.Size]
		p.Unpack(f, stored)
		p.Pack(packed, f)
		if p.Stride <= p.RowSize(info.Layout) && string(packed) != string(stored) {
			t.Fatalf("frame %d is not rebuilt", i)
		}
		return f.Pix
	})
	if codes != "" && hash != codes {
		t.Error("the codes differ")
	}
}

func TestRealTrapsAreSeenThrough(t *testing.T) {
	for name, check := range map[string]func(t *testing.T, info *frame.Info){
		"cine/cine_781.cine": func(t *testing.T, info *frame.Info) {
			equal(t, "header's rate", info.HeaderRate, 90000)
			equal(t, "last frame", info.Number(14), -5403)
			equal(t, "saved", field(info, "Saved"), "one frame in 10")
		},
		"cine/cine_legacy.cine": func(t *testing.T, info *frame.Info) {
			wantNoWarning(t, info)
			equal(t, "header's rate", info.HeaderRate, 0)
			for i := 1; i < info.Frames; i++ {
				near(t, "interval", seconds(info, i)-seconds(info, i-1), 28.5e-6, 0.51e-6)
			}
		},
		"cine/chart1.cine": func(t *testing.T, info *frame.Info) {
			wantWarning(t, info, "count from the first frame")
			equal(t, "triggered", info.Triggered, false)
			near(t, "first time", seconds(info, 0), 0, 0)
			equal(t, "balanced", info.RedGain > 1 && info.BlueGain > 1, true)
		},
		"cine/data_small_cine.cine": func(t *testing.T, info *frame.Info) {
			wantWarning(t, info, "frame 234 is junk")
			near(t, "last time", seconds(info, 234), 2.350071, 1e-5)
			equal(t, "last exposure", info.Timeline.Exposure(234), 70*frame.Microsecond)
		},
		"cine/v1610_8bit.cine": func(t *testing.T, info *frame.Info) { equal(t, "gain of a grey camera", info.RedGain, 0) },
		"photron/beam.mraw": func(t *testing.T, info *frame.Info) {
			equal(t, "second frame", info.Number(1), 2500)
			near(t, "its time", seconds(info, 1), 0.05, 0)
		},
		"photron/ball_12bit.cihx": func(t *testing.T, info *frame.Info) {
			wantNoWarning(t, info)
			equal(t, "exposure", info.Timeline.Exposure(0), 20*frame.Microsecond)
		},
		"seq/sample_norpix6.seq":  func(t *testing.T, info *frame.Info) { equal(t, "header's rate", info.HeaderRate, 10) },
		"avi/pal8_250x80_cut.avi": func(t *testing.T, info *frame.Info) { wantWarning(t, info, "7 of its 1007") },
	} {
		t.Run(name, func(t *testing.T) { check(t, open(t, fixture.Shared(t, "formats", name)).Info()) })
	}
}

func TestRealJPEGFramesAgreeWithFFmpeg(t *testing.T) {
	src := open(t, fixture.Shared(t, "formats", "seq", "peds30.seq"))
	block, err := src.(frame.BlockSource).ReadBlock(29, nil)
	if err != nil {
		t.Fatal(err)
	}
	wantSimilar(t, read(t, src, 29).Pix, decodedByFFmpeg(t, write(t, temp(t, "f.jpg"), block), "rgb24"))
}

func TestRealCineWithJunkInItsByteCountsIsWhole(t *testing.T) {
	src := open(t, fixture.Shared(t, "more-formats", "cine", "p10_junk_size.cine"))
	checkPixels(t, src, expected{Frames: 3, Width: 128, Height: 128, Bits: 12, Pixel: frame.Grey, SHA256: "f9bd3b6e42701a767255d048510aa7518cff149ee42c0785eb61a15d5a8509db"})
	wantNoWarning(t, src.Info())
}
