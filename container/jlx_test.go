package container_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
)

// A badFirstSector cannot read its first 4 KiB.
type badFirstSector struct{ io.ReaderAt }

func (b badFirstSector) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 4096 {
		return 0, errDrive
	}
	return b.ReaderAt.ReadAt(p, offset)
}

// archiveOf returns an archive of one frame, with much repair data.
func archiveOf(t *testing.T, f *frame.Frame, metadata ...frame.Field) []byte {
	succeeds := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	d := &jlx2.Description{Layout: f.Layout, Codec: codec.Fast, Redundancy: jlx2.RedundancyOf(50),
		Metadata: metadata, Timed: true, Stamped: true, Rate: 25}
	out, err := os.Create(filepath.Join(t.TempDir(), "a.jlx"))
	succeeds(err)
	defer out.Close()
	w, err := jlx2.NewWriter(out, d)
	succeeds(err)
	coder, err := d.NewCodec()
	succeeds(err)
	block, err := coder.Encode(t.Context(), nil, f.Pix, nil)
	succeeds(err)
	succeeds(w.WriteFrame(jlx2.Stamp{}, 0, block))
	succeeds(w.Finish())
	data, err := os.ReadFile(out.Name())
	succeeds(err)
	return data
}

func TestArchiveIsRecognisedWithoutItsFirstSector(t *testing.T) {
	want := frame.New(frame.Layout{Width: 128, Height: 128, Bits: 8, Pixel: frame.Grey})
	_, _ = rand.NewChaCha8([32]byte{}).Read(want.Pix)
	data := archiveOf(t, want)
	startingWith := func(junk string) *storage.File {
		return storage.Memory("shot.dat", append([]byte(junk), data[len(junk):]...))
	}
	unreadable := startingWith("")
	unreadable.ReaderAt = badFirstSector{unreadable.ReaderAt}
	for name, f := range map[string]*storage.File{
		"zeroed": startingWith(string(make([]byte, 4096))), "like a TIFF": startingWith("II*\x00 and more junk"), "unreadable": unreadable,
	} {
		src, err := container.OpenStored(f)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got, err := frame.Read(t.Context(), src, 0); err != nil || !bytes.Equal(got.Pix, want.Pix) || len(src.Info().Warnings) != 1 {
			t.Errorf("%s: %v; warnings: %q", name, err, src.Info().Warnings)
		}
	}
}

func TestArchiveRecallsTheCautionsInItsMetadata(t *testing.T) {
	with := func(lines ...string) *frame.Info {
		var metadata []frame.Field
		for _, line := range lines {
			name, value, _ := strings.Cut(line, "=")
			metadata = append(metadata, frame.Field{Name: name, Value: value})
		}
		f := frame.New(frame.Layout{Width: 8, Height: 8, Bits: 8, Pixel: frame.Grey})
		return open(t, write(t, temp(t, "a.jlx"), archiveOf(t, f, metadata...))).Info()
	}
	plain := with()
	wantNoWarning(t, plain)
	equal(t, "doubt without cause", plain.PlaybackRate, false)
	equal(t, "doubt", with("Source of the rate=the video's own, which may be a playback speed; --fps gives the camera's").PlaybackRate, true)
	wantWarning(t, with("Field order=top first"), "interlaced")
	bursts := with("Image Width=8", "Image Height=8", "Total Frame=30", "Trigger Mode=Random 10")
	equal(t, "bursts", bursts.Bursts, frame.Bursts{Length: 10})
	equal(t, "warnings", len(bursts.Warnings), 1)
}
