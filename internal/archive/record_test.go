package archive

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/testkit/fixture"
)

// live returns the scene as Record stores it.
func live(frames int) *fixture.Source {
	return fixture.NewSource(grey8, frames, 30000, scene(grey8, frames).Paint)
}

func checkFinished(t *testing.T, path string, want frame.Source) {
	t.Helper()
	got := open(t, path)
	checkSame(t, got, want)
	if report := must(Verify(t.Context(), newScheduler(t, 1), got, nil, nil)); !report.Sound() {
		t.Errorf("got %+v", report)
	}
}

func TestRecordKeepsEveryWholeFrameHoweverTheFeedEnds(t *testing.T) {
	src := live(jlx2.GroupLength + 2)
	for _, test := range []struct {
		codec codec.Name
		tail  io.Reader
		want  string
	}{
		{codec.Fast, strings.NewReader(""), ""},
		{codec.JLX, strings.NewReader(""), ""},
		{codec.Fast, strings.NewReader("part"), "4 bytes into a frame"},
		{codec.Fast, iotest.ErrReader(errors.New("cable pulled")), "cable pulled"},
	} {
		path := filepath.Join(t.TempDir(), "a.jlx")
		feed := Feed{Reader: io.MultiReader(bytes.NewReader(rawSamples(t, src)), test.tail), Layout: grey8, Rate: src.Facts.Rate}
		_, err := Record(t.Context(), newScheduler(t, 2), feed, path, Options{Codec: test.codec})
		if (err != nil) != (test.want != "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
		checkFinished(t, path, src)
	}
}

func TestStoppedRecordingIsFinished(t *testing.T) {
	src, path := live(3), filepath.Join(t.TempDir(), "a.jlx")
	silent, sender := io.Pipe()
	defer sender.Close()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	feed := Feed{Reader: io.MultiReader(bytes.NewReader(append(rawSamples(t, src), 1, 2)), silent), Layout: grey8, Rate: src.Facts.Rate}
	result, err := Record(ctx, newScheduler(t, 2), feed, path, Options{Progress: func(r progress.Report) {
		if r.Done == 3 {
			stop()
		}
	}})
	if err != nil || len(result.Warnings) != 1 {
		t.Errorf("got %v; warnings: %q", err, result.Warnings)
	}
	checkFinished(t, path, src)
}

func TestEmptyFeedLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	if _, err := Record(t.Context(), newScheduler(t, 1), Feed{Reader: strings.NewReader(""), Layout: grey8}, filepath.Join(folder, "a.jlx"), Options{}); err == nil {
		t.Error("no error")
	}
	checkEmpty(t, folder)
}

func TestOlderFileIsReplacedOnlyOnceAFrameArrives(t *testing.T) {
	path, src := writeFile(t, "a.jlx", []byte("older")), live(3)
	record := func(r io.Reader) error {
		_, err := Record(t.Context(), newScheduler(t, 1), Feed{Reader: r, Layout: grey8, Rate: src.Facts.Rate}, path, Options{Policy: atomicfile.Policy{Force: true}})
		return err
	}
	for _, r := range []io.Reader{strings.NewReader(""), strings.NewReader("part"), iotest.ErrReader(errors.New("cable pulled"))} {
		if err := record(r); err == nil || string(must(os.ReadFile(path))) != "older" {
			t.Fatalf("the older file is gone; got %v", err)
		}
	}
	check(t, record(bytes.NewReader(rawSamples(t, src))))
	checkFinished(t, path, src)
}
