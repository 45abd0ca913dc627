package container_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"runtime"
	"strconv"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// So many frames of doubles are 100 GB.
const floatSide, hugeFloats = 128, 763_000

// sparseFloats writes an array of doubles that are zero, but for the first ones of some frames.
func sparseFloats(tb testing.TB, frames int, values map[int][]float64) string {
	if runtime.GOOS != "linux" {
		tb.Skip("needs a file system with sparse files")
	}
	header := NPYHeader(fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d, %[2]d), }", frames, floatSide))
	offset := func(index int) int64 { return int64(len(header)) + int64(index)*floatSide*floatSide*8 }
	path := write(tb, temp(tb, "floats.npy"), header)
	must(tb, os.Truncate(path, offset(frames)))
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(tb, err)
	defer f.Close()
	for index, some := range values {
		data, _ := binary.Append(nil, binary.LittleEndian, some)
		_, err := f.WriteAt(data, offset(index))
		must(tb, err)
	}
	return path
}

// wantValues checks the first values of a frame, as the stated scale gives them back.
func wantValues(t *testing.T, src frame.Source, index int, want []float64) {
	t.Helper()
	stated := map[string]float64{}
	for _, field := range src.Info().Metadata {
		stated[field.Name], _ = strconv.ParseFloat(field.Value, 64)
	}
	tolerance := 0.0
	if src.Info().Inexact != "" {
		tolerance = 0.5001 / stated["Value scale"]
	}
	for i, sample := range read(t, src, index).Pix16()[:len(want)] {
		near(t, fmt.Sprint("a value of frame ", index), float64(sample)/stated["Value scale"]+stated["Value offset"], want[i], tolerance)
	}
}

func TestHugeRecordingOfFloatsOpensAtOnceAndClipsNothing(t *testing.T) {
	const last = hugeFloats - 1
	for name, c := range map[string]struct {
		seen, fit []float64
		refused   []float64
		exact     bool
	}{
		"counts":          {[]float64{300, 900}, []float64{0, 65535}, []float64{65536, -1, 0.5, math.NaN()}, true},
		"signed counts":   {[]float64{-5, 900}, []float64{-32768, 32767}, []float64{32768, math.Inf(1)}, true},
		"shifted counts":  {[]float64{-40000, 1}, []float64{-52000, 12000}, []float64{-53000, 13000}, true},
		"fractions":       {[]float64{0.25, 3}, []float64{0.001, 6}, []float64{6.1, -0.1}, false},
		"signed fraction": {[]float64{-1.5, 2.5}, []float64{-3.5, 4.5}, []float64{-3.6, 4.6}, false},
	} {
		t.Run(name, func(t *testing.T) {
			values := map[int][]float64{last: c.seen, 1: c.fit}
			for i, v := range c.refused {
				values[2+i] = []float64{v}
			}
			src := open(t, sparseFloats(t, last+1, values))
			wantWarning(t, src.Info(), fmt.Sprintf("64 of %d frames", last+1))
			equal(t, "exact", src.Info().Inexact == "", c.exact)
			wantValues(t, src, last, c.seen)
			wantValues(t, src, 1, c.fit)
			for i := range c.refused {
				wantError(t, readError(src, 2+i), frame.ErrUnsupported, "--scan")
			}
		})
	}
}

func TestScanFindsAFlashThatTheEstimateMissed(t *testing.T) {
	fixture.SkipUnderRace(t)
	const gibibyte = 1 << 30 / (floatSide * floatSide * 8)
	flash := map[int][]float64{1: {1e6, 0.5}}
	large := sparseFloats(t, gibibyte+1, flash)
	wantError(t, readError(open(t, large), 1), frame.ErrUnsupported, "1000000")
	wantValues(t, openWith(t, large, container.Options{Scan: true}), 1, flash[1])
	wantValues(t, open(t, sparseFloats(t, gibibyte, flash)), 1, flash[1])
}

func BenchmarkOpenHugeFloats(b *testing.B) {
	benchmarkOpen(b, sparseFloats(b, hugeFloats, nil))
}
