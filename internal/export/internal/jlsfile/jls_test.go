package jlsfile

import (
	"bytes"
	"os/exec"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export/internal/scene"
	"example.org/jlx/internal/testkit/fixture"
)

func overRange() *frame.Frame {
	f := frame.New(frame.Layout{Width: 4, Height: 2, Bits: 10, Pixel: frame.Grey})
	copy(f.Pix16(), []uint16{0, 1023, 1024, 4095, 7, 7, 7, 3000})
	return f
}

func TestExampleOfTheStandard(t *testing.T) {
	// Annex H.3 of T.87.
	f := frame.New(frame.Layout{Width: 4, Height: 4, Bits: 8, Pixel: frame.Grey})
	copy(f.Pix, []byte{0, 0, 90, 74, 68, 50, 43, 205, 64, 145, 145, 145, 100, 145, 145, 145})
	want := []byte{
		0xc0, 0x00, 0x00, 0x6c, 0x80, 0x20, 0x8e, 0x01, 0xc0, 0x00, 0x00, 0x57, 0x40, 0x00, 0x00,
		0x6e, 0xe6, 0x00, 0x00, 0x01, 0xbc, 0x18, 0x00, 0x00, 0x05, 0xd8, 0x00, 0x00, 0x91, 0x60,
	}
	if got := appendScan(nil, f, 8); !bytes.Equal(got, want) {
		t.Errorf("scan is % x", got)
	}
}

func TestSamplesBeyondTheStatedDepthRaiseThePrecision(t *testing.T) {
	if got := precision(overRange()); got != 12 {
		t.Errorf("precision is %d, want 12", got)
	}
}

func TestFFmpegReadsTheSameSamples(t *testing.T) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("needs ffmpeg")
	}
	// It scales other depths, and reads no deep colour.
	files, samples := map[frame.Layout][]byte{}, map[frame.Layout][]byte{}
	for _, f := range scene.All() {
		if l := f.Layout; l.Width > 1 && (l.Bits == 8 || l.Bits == 16) {
			files[l], samples[l] = Append(files[l], f, "text"), append(samples[l], f.Pix...)
		}
	}
	for l := range files {
		cmd := fixture.Command(t, "ffmpeg", "-v", "error", "-f", "jpegls_pipe", "-i", "-", "-f", "rawvideo", "-")
		cmd.Stdin = bytes.NewReader(files[l])
		if got, err := cmd.Output(); err != nil || !bytes.Equal(got, samples[l]) {
			t.Errorf("%v: the samples differ: %v", l, err)
		}
	}
}
