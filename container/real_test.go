package container_test

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"math"
	"os"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/fixture"
	"example.org/jlx/internal/packing"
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

func open(tb testing.TB, path string) frame.Source { return openWith(tb, path, container.Options{}) }

func openWith(tb testing.TB, path string, options container.Options) frame.Source {
	tb.Helper()
	src, err := container.OpenWith(context.Background(), path, options)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { src.Close() })
	return src
}

func read(tb testing.TB, src frame.Source, index int) *frame.Frame {
	tb.Helper()
	f, err := frame.Read(context.Background(), src, index)
	if err != nil {
		tb.Fatalf("frame %d: %v", index, err)
	}
	return f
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
		if p.Pack(packed, f); p.Stride <= p.RowSize(info.Layout) && string(packed) != string(stored) {
			t.Fatalf("frame %d is not rebuilt", i)
		}
		return f.Pix
	})
	if codes != "" && hash != codes {
		t.Error("the codes differ")
	}
}
