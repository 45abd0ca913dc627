package camerafile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// SIF is an Andor camera's file.
type SIF struct {
	Recording
	// Tracks is 0, or the number of equal strips that the picture was read out in.
	Tracks int
	// Second is another track if it has a width.
	Second Recording
	// Old is a version with no line after its stamps. Ticks adds the camera's own
	// stamps, and leaves the computer's at 0.
	Old, Ticks bool
}

func (s SIF) header(w *writer) {
	tracks := slices.Repeat([][2]int{{s.Width, s.Height / max(s.Tracks, 1)}}, max(s.Tracks, 1))
	if s.Second.Width > 0 {
		tracks = append(tracks, [2]int{s.Second.Width, s.Second.Height})
	}
	samples := s.Width*s.Height + s.Second.Width*s.Second.Height
	w.text("Andor Technology Multi-Channel File\n65538 1\n%d 0 0 1 %d -70 \x00 \x00 \x00 \n \x00 0 0.0005 0 %[3]g 1 \x00 %[3]g 1e-07 0\n", 65567-8*flag(s.Old), Epoch, 1/s.Rate)
	w.text("Made-up camera \n12\nPixel number65541 1 512 512 1 %d %d %d %d\n", s.Frames, len(tracks), int32(samples*s.Frames), samples)
	for _, t := range tracks {
		w.text("65538 1 %d %d 1 1 1 0\n", t[1], t[0])
	}
	for i := range s.Frames {
		w.text("%10d\n", uint32(s.ticks(i, 1e6)-Epoch*1e6)*uint32(flag(!s.Ticks)))
	}
	if !s.Old {
		w.text("%d\n", flag(s.Ticks))
	}
	for i := range s.Frames * flag(s.Ticks) {
		w.text("%20d\n", s.ticks(i, 40e6)-Epoch*40e6+4391726)
	}
}

func (s SIF) trailer(w *writer) {
	w.text("0\n0\n0\n0\n")
	if s.Ticks {
		w.text("<TickInterval>25</TickInterval>")
	}
}

func (s SIF) write(w *writer) {
	s.header(w)
	for i := range s.Frames {
		w.floats(s.Recording, i)
		if s.Second.Width > 0 {
			w.floats(s.Second, i)
		}
	}
	s.trailer(w)
}

// Spool is the folder that an Andor camera writes as it records.
type Spool struct {
	Recording
	Encoding string
	PerFile  int
}

// SpoolPart returns the name of one of a spool's files of frames.
func SpoolPart(number int) string {
	digits := fmt.Appendf(nil, "%010d", number)
	slices.Reverse(digits)
	return string(digits) + "spool.dat"
}

// Save writes the files to a folder, and returns its path.
func (s Spool) Save(tb testing.TB, dir string) string {
	tb.Helper()
	const rowPadding, framePadding = 8, 40
	p := packing.Plain(s.Layout)
	if s.Encoding == "Mono12Packed" {
		p = packing.Mono12Packed.Packing()
	}
	p.Stride = p.RowSize(s.Layout) + rowPadding
	// A 32-bit value is its sample and a zero.
	stored := s.Recording
	if s.Encoding == "Mono32" {
		p.Stride, stored.Width, stored.Paint = 4*s.Width+rowPadding, 2*s.Width, s.paintWide
	}
	save := func(name string, write func(*writer)) {
		Save(tb, filepath.Join(dir, name), spoolFile{content: write})
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		tb.Fatal(err)
	}
	save("Spooled files.sifx", func(w *writer) {
		sifx := SIF{Recording: s.Recording, Ticks: true}
		sifx.header(w)
		sifx.trailer(w)
	})
	save("acquisitionmetadata.ini", func(w *writer) {
		w.text("\ufeff[data]\r\nAOIHeight = %d\r\nAOIWidth = %d\r\nAOIStride = %d\r\nPixelEncoding = %s\r\nImageSizeBytes = %d\r\n[multiimage]\r\nImagesPerFile = %d\r\n",
			s.Height, s.Width, p.Stride, s.Encoding, p.Stride*s.Height+framePadding, s.PerFile)
	})
	for first := 0; first < s.Frames; first += s.PerFile {
		save(SpoolPart(first/s.PerFile), func(w *writer) {
			for i := first; i < min(first+s.PerFile, s.Frames); i++ {
				w.picture(stored, p, i)
				w.skip(framePadding)
			}
		})
	}
	return dir
}

func (s Spool) paintWide(index int, wide *frame.Frame) {
	for i, sample := range s.Picture(index).Pix16() {
		wide.Pix16()[2*i], wide.Pix16()[2*i+1] = sample, 0
	}
}

// A spoolFile is no recording by itself.
type spoolFile struct {
	Recording
	content func(*writer)
}

func (s spoolFile) write(w *writer) { s.content(w) }
