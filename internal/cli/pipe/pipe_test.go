package pipe

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/scheduler"
)

// The package's own tests, in python/tests, hold the conversations that go well.

func message(t tag, body []byte) []byte {
	return append(binary.LittleEndian.AppendUint64([]byte(t), uint64(len(body))), body...)
}

func request(t tag, words ...uint64) []byte {
	body, _ := binary.Append(nil, binary.LittleEndian, words)
	return message(t, body)
}

// connect returns a link that is sent some bytes, and whose input stays open until the test ends.
func connect(t *testing.T, sent []byte, out io.Writer) (context.Context, *Link) {
	rest, end := io.Pipe()
	ctx, l, stop := Connect(t.Context(), io.MultiReader(bytes.NewReader(sent), rest), out)
	t.Cleanup(func() {
		stop()
		end.Close()
	})
	return ctx, l
}

func newScheduler(t *testing.T) *scheduler.Scheduler {
	s := scheduler.New(scheduler.Config{Threads: 2})
	t.Cleanup(s.Close)
	return s
}

func tenFrames(t *testing.T) Recording {
	src, err := generate.Open("gen:noise,size=8x8,frames=20")
	if err != nil {
		t.Fatal(err)
	}
	return Recording{Stream: newScheduler(t).Open(src), Frames: frame.Range{First: 1, Last: 19, Step: 2}}
}

func TestRequestOutsideTheProtocolEndsTheConversation(t *testing.T) {
	r := tenFrames(t)
	for name, wrong := range map[string][]byte{
		"unknown tag":       request("what"),
		"too long":          request(one, 0, 0, 0, 0, 0),
		"too short":         request(run, 0, 1),
		"past the end":      request(one, 10),
		"step of zero":      request(run, 0, 0, 1, 1),
		"run past the end":  request(run, 1, 3, 1, 4),
		"overflowing run":   request(run, 0, 2, 1, math.MaxUint64/2+2),
		"more than the run": request(run, 0, 1, 3, 2),
	} {
		var out bytes.Buffer
		ctx, l := connect(t, slices.Concat(request(run, 0, 3, 1, 4), wrong), &out)
		err := Serve(ctx, l, r, "")
		if frames := bytes.Count(out.Bytes(), []byte(samples)); frames != 1 || !strings.Contains(err.Error(), "no place here") {
			t.Errorf("%s: %d frames were sent, and then: %v", name, frames, err)
		}
		if leases := r.Stream.Scheduler().Usage().Leases; leases != 0 {
			t.Errorf("%s: %d frames are still held", name, leases)
		}
	}
}

func TestLoopKeepsItsPassAndAbandonedOnesAreClosed(t *testing.T) {
	ctx, l := connect(t, nil, io.Discard)
	s := &server{Recording: tenFrames(t), link: l}
	send := func(first, last int) *scheduler.Cursor {
		if err := s.sendRun(ctx, frame.Range{First: first, Last: last, Step: 1}, 1); err != nil {
			t.Fatal(err)
		}
		return s.passes[len(s.passes)-1].Cursor
	}
	loop := send(0, 9)
	send(0, 8)
	if send(1, 9) != loop {
		t.Error("the loop lost what was read ahead for it")
	}
	for last := range mostPasses {
		send(0, 10+last)
	}
	if _, err := loop.Try(2); !errors.Is(err, scheduler.ErrClosed) || len(s.passes) != mostPasses {
		t.Errorf("there are %d passes, and the oldest answers %v", len(s.passes), err)
	}
}

func TestLoopByIndexDoesNotFillTheCache(t *testing.T) {
	src, err := generate.Open("gen:noise,size=512x512,frames=100")
	if err != nil {
		t.Fatal(err)
	}
	ctx, l := connect(t, nil, io.Discard)
	stream := newScheduler(t).Open(src)
	s := &server{Recording: Recording{Stream: stream, Frames: src.Info().All()}, link: l, cursor: stream.NewCursor(scheduler.Interactive)}
	for index := range s.Frames.Len() {
		if err := s.sendOne(ctx, index); err != nil {
			t.Fatal(err)
		}
	}
	if held := stream.Scheduler().Usage().Bytes / int64(src.Info().Size()); held > 60 {
		t.Errorf("there is memory for %d frames", held)
	}
}

func TestFramesAreStoredOnlyIfTheyEndProperly(t *testing.T) {
	start := slices.Concat(message(facts, []byte(`{"width":2,"height":1,"bits":8,"pixel":"grey"}`)), request(numbers), request(times))
	picture := message(samples, []byte{1, 2})
	for name, c := range map[string]struct {
		sent  []byte
		files int
	}{
		"whole":        {slices.Concat(start, picture, request(done)), 1},
		"no frame":     {slices.Concat(start, request(done)), 0},
		"short frame":  {slices.Concat(start, picture, message(samples, []byte{1}), request(done)), 0},
		"no layout":    {slices.Concat(picture, request(done)), 0},
		"half a stamp": {slices.Concat(start[:len(start)-len(request(times))], message(times, []byte{1}), picture, request(done)), 0},
	} {
		folder := t.TempDir()
		ctx, l := connect(t, c.sent, io.Discard)
		err := Store(ctx, l, newScheduler(t), 0, filepath.Join(folder, "out.jlx"), archive.Options{})
		if files, _ := os.ReadDir(folder); len(files) != c.files || (err == nil) != (c.files == 1) {
			t.Errorf("%s: the folder holds %v, with the error %v", name, files, err)
		}
	}
}
