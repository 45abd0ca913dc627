package container_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/scheduler"
)

func TestWhatIsNoRecordingGetsAClearMessage(t *testing.T) {
	for _, c := range []struct {
		path  string
		kind  error
		words string
	}{
		{temp(t, "gone.cine"), fs.ErrNotExist, "gone.cine"},
		{write(t, temp(t, "empty.cine"), nil), frame.ErrDamaged, "is empty"},
		{t.TempDir(), frame.ErrUnsupported, "no TIFF"},
		{os.DevNull, frame.ErrUnsupported, "device"},
		{write(t, temp(t, "start"), Bytes(Cine{Recording: scene(8, frame.Grey)})[:500]), frame.ErrDamaged, "cut short"},
	} {
		_, err := container.Open(c.path)
		wantError(t, err, c.kind, c.path, c.words)
	}
}

func TestFileThatShrinksGrowsOrVanishesWhileOpen(t *testing.T) {
	for name, v := range variants() {
		t.Run(name, func(t *testing.T) {
			data, want := Bytes(v.file), v.file.Content()
			path := write(t, temp(t, "shot.dat"), data)
			src := open(t, path)
			must(t, os.Truncate(path, int64(len(data)-2*want.Size())))
			wantError(t, readError(src, 4), frame.ErrDamaged, "shorter")
			read(t, src, 0)

			write(t, path, append(data, data...))
			wantFrames(t, src, want)
			if os.Remove(path) == nil {
				wantFrames(t, src, want)
			}
		})
	}
}

var errDrive = errors.New("the drive is gone")

// A failingDrive gives an error once it has served so many reads.
type failingDrive struct {
	io.ReaderAt
	reads atomic.Int64
}

func (d *failingDrive) ReadAt(p []byte, offset int64) (int, error) {
	if d.reads.Add(-1) < 0 {
		return 0, errDrive
	}
	return d.ReaderAt.ReadAt(p, offset)
}

func TestReadErrorAtAnyMomentIsReportedAsSuch(t *testing.T) {
	for name, v := range variants() {
		t.Run(name, func(t *testing.T) {
			data, want := Bytes(v.file), v.file.Content()
			for reads, failed := 0, true; failed; reads++ {
				f := storage.Memory("shot.dat", data)
				drive := &failingDrive{ReaderAt: f.ReaderAt}
				drive.reads.Store(int64(reads))
				f.ReaderAt = drive
				src, err := container.OpenStored(f)
				for i := 0; err == nil && i < want.Frames; i++ {
					err = readError(src, i)
				}
				failed = drive.reads.Load() < 0
				if failed != errors.Is(err, errDrive) {
					t.Fatalf("after %d reads: %v", reads, err)
				}
			}
		})
	}
}

func TestOpeningCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, err := container.OpenWith(ctx, folderOf(t, "1.pgm"), container.Options{})
	wantError(t, err, context.Canceled)
}

func TestTextFromAFileHasNoControlCodes(t *testing.T) {
	const escape = "\x1b[2J\u009b\u202e"
	p := photronOf(scene(8, frame.Grey))
	p.Comment = escape
	info := open(t, Save(t, temp(t, "a"+escape+".cih"), p)).Info()
	_, err := container.Open(write(t, temp(t, "a"+escape), nil))
	dir := folderOf(t, "1.pgm")
	write(t, dir+"/2"+escape+".pgm", nil)
	if text := fmt.Sprint(info.Name, info.Metadata, info.Warnings, err, readError(open(t, dir), 1)); strings.ContainsAny(text, "\x1b\u009b\u202e") {
		t.Errorf("%q", text)
	}
}

func TestAwkwardNamesOpen(t *testing.T) {
	t.Chdir(t.TempDir())
	r := scene(8, frame.Grey)
	for _, name := range []string{"-v", "gouttelette é.cine", "100%s", "it's [1]"} {
		src := open(t, Save(t, name, Cine{Recording: r}))
		wantFrames(t, src, r)
		equal(t, "name", src.Info().Name, name)
	}
}

func TestFailedFrameNamesItsRecordingOnce(t *testing.T) {
	s := scheduler.New(scheduler.Config{Threads: 1})
	defer s.Close()
	files := map[string][]byte{"one image": []byte("P5 2 1 255\n..")}
	for name, v := range variants() {
		files[name] = Bytes(v.file)
	}
	for name, data := range files {
		// The word is also part of the message, which must not pass for the name.
		path := write(t, temp(t, "damaged"), data)
		stream := s.Open(open(t, path))
		must(t, os.Truncate(path, 12))
		err := stream.Each(t.Context(), frame.Range{}, func(int, *frame.Frame) error { return nil })
		want := fmt.Sprintf("damaged: frame %d: ", stream.Info().Number(0))
		if text := fmt.Sprint(err); !strings.HasPrefix(text, want) || strings.Count(text, "damaged") != 2 {
			t.Errorf("%s: %v", name, err)
		}
	}
}
