package losslessjpeg

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/camerafile"
)

// samplesFor has steps of every size, among them the one of half the range.
func samplesFor(j camerafile.LosslessJPEG, rows int, random *rand.Rand) []uint16 {
	samples := make([]uint16, j.Width*j.Components*rows)
	level := uint16(0)
	for i := range samples {
		level += uint16(1<<random.IntN(17)) - uint16(random.IntN(2))
		samples[i] = level & (1<<j.Precision - 1) >> j.PointTransform << j.PointTransform
	}
	return samples
}

// The bytes are worked out by hand, so that an error shared with the test's encoder shows.
func TestDecodesAWorkedExample(t *testing.T) {
	// The words 0, 10 and 110 stand for the categories 0, 2 and 8. By predictor 4 the
	// differences are +2, −3, 0 and −128: 10 10, 10 00, 0, 110 01111111.
	data := "\xff\xd8\xff\xc3\x00\x0b\x09\x00\x02\x00\x02\x01\x00\x11\x00" +
		"\xff\xc4\x00\x16\x00\x01\x01\x01" + strings.Repeat("\x00", 13) + "\x00\x02\x08" +
		"\xff\xff\xda\x00\x08\x01\x00\x00\x04\x00\x00" + "\xa8\x67\xff\x00\xff\xd9"
	got := make([]uint16, 4)
	if _, err := Decode(t.Context(), got, []byte(data)); err != nil || !slices.Equal(got, []uint16{258, 255, 258, 127}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestEveryPredictorAndShapeIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 7 * 4 * 30 {
		j := camerafile.LosslessJPEG{
			Predictor: 1 + n%7, Components: 1 + n/7%4, Width: 1 + random.IntN(20),
			Precision: min(16, 2+random.IntN(20)), RestartRows: random.IntN(3), PointTransform: random.IntN(4) / 3,
		}
		want := samplesFor(j, 1+random.IntN(12), random)
		got := make([]uint16, len(want)+j.Width*j.Components)
		count, err := Decode(t.Context(), got, j.Encode(want))
		if err != nil || !slices.Equal(got[:count], want) {
			t.Fatalf("%+v: %v\ngot  %v\nwant %v", j, err, got[:count], want)
		}
	}
}

func example() (data []byte, samples []uint16) {
	j := camerafile.LosslessJPEG{Width: 9, Components: 2, Precision: 12, Predictor: 6, RestartRows: 2}
	samples = samplesFor(j, 5, rand.New(rand.NewPCG(3, 4)))
	return j.Encode(samples), samples
}

func TestRowsThatDoNotFitAreLeftOut(t *testing.T) {
	data, want := example()
	got := make([]uint16, 3*18+5)
	if count, err := Decode(t.Context(), got, data); err != nil || !slices.Equal(got[:count], want[:3*18]) {
		t.Errorf("got %d samples, %v", count, err)
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	data, samples := example()
	for size := range len(data) - len("\xff\xd9") {
		if _, err := Decode(t.Context(), samples, data[:size]); err == nil || Check(data[:size]) != nil {
			t.Errorf("%d of %d bytes: %v", size, len(data), err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	const frame, scan = "\xff\xc3\x00\x0e\x0c\x00\x05\x00\x09\x02\x00\x11", "\x02\x00\x00\x01\x10\x06\x00\x00"
	for _, c := range []struct {
		old, changed, want string
		isUnsupported      bool
	}{
		{"\xff\xc3", "\xff\xc1", "lossy", true},
		{"\xff\xc3", "\xff\xcb", "arithmetic", true},
		{"\xff\xc3", "\xff\xf7", "JPEG-LS", true},
		{frame, frame[:11] + "\x21", "subsampled", true},
		{frame, frame[:6] + "\x00" + frame[7:], "height", true},
		{scan, "\x01" + scan[1:], "a scan for each", true},
		{frame, frame[:4] + "\x08" + frame[5:], "precision", false},
		{frame, frame[:4] + "\x11" + frame[5:], "17 bits", false},
		{scan, scan[:5] + "\x08\x00\x00", "predictor 8", false},
		{scan, scan[:4] + "\x20" + scan[5:], "table 2", false},
		{scan, scan + "\xff\x00\xff\x00", "code word", false},
		{"\xff\xd1", "\xff\xd2", "restart marker", false},
		{"\xff\xdd\x00\x04\x00\x12", "\xff\xdd\x00\x04\x00\x11", "inside a row", false},
		{"\x00\x00\x02\x02\x02", "\x00\x02\x00\x02\x02", "prefix code", false},
	} {
		data, samples := example()
		data = bytes.Replace(data, []byte(c.old), []byte(c.changed), 1)
		_, err := Decode(t.Context(), samples, data)
		if err == nil || !strings.Contains(err.Error(), c.want) || Check(data) != nil != c.isUnsupported {
			t.Errorf("%s: got %v, and %v on checking", c.want, err, Check(data))
		}
	}
}

func TestLargeTileCanBeCancelled(t *testing.T) {
	samples := make([]uint16, yieldSamples+1024)
	data := camerafile.LosslessJPEG{Width: 1024, Components: 1, Precision: 8, Predictor: 1}.Encode(samples)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Decode(ctx, samples, data); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	data, _ := example()
	f.Add(data)
	f.Add(camerafile.LosslessJPEG{Width: 2, Components: 3, Precision: 16, Predictor: 7}.Encode([]uint16{0, 1 << 15, 9, 1 << 15, 0, 700}))
	f.Fuzz(func(t *testing.T, data []byte) {
		// The result may not depend on what the buffer or the decoder held before.
		first, second := make([]uint16, 256), slices.Repeat([]uint16{0xffff}, 256)
		count, err := Decode(t.Context(), first, data)
		again, errAgain := Decode(t.Context(), second, data)
		if (err == nil) != (errAgain == nil) || !slices.Equal(first[:count], second[:again]) {
			t.Errorf("%v, %v; then %v, %v", first[:count], err, second[:again], errAgain)
		}
	})
}

func BenchmarkDecode(b *testing.B) {
	for _, j := range []camerafile.LosslessJPEG{
		{Width: 1920, Components: 1, Precision: 12, Predictor: 6}, {Width: 960, Components: 2, Precision: 12, Predictor: 1},
		{Width: 640, Components: 3, Precision: 12, Predictor: 7},
	} {
		b.Run(fmt.Sprintf("components=%d/predictor=%d", j.Components, j.Predictor), func(b *testing.B) {
			samples, random := make([]uint16, 1920*1080), rand.New(rand.NewPCG(5, 6))
			for i := range samples {
				samples[i] = uint16(1000 + float64(i%1920) + 30*random.NormFloat64())
			}
			data := j.Encode(samples)
			for b.Loop() {
				if _, err := Decode(b.Context(), samples, data); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.N*len(samples))/b.Elapsed().Seconds()/1e6, "Msamples/s")
		})
	}
}
