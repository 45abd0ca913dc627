package gpu

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/testkit/fixture"
)

func TestMain(m *testing.M) {
	// PoCL would otherwise compile the kernel again for each size of work-group.
	os.Setenv("POCL_WORK_GROUP_SPECIALIZATION", "0")
	os.Exit(m.Run())
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A watched device keeps its warnings.
type watched struct {
	*Device
	mu       sync.Mutex
	warnings []string
}

func start(t *testing.T, o Options) *watched {
	t.Helper()
	if o.Memory == 0 {
		o.Memory = 1 << 30
	}
	w := &watched{Device: Start(o)}
	t.Cleanup(w.Close)
	w.OnFailure(func(err error) {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.warnings = append(w.warnings, err.Error())
	})
	return w
}

// startFound skips the test unless there is a device, and waits for the end of its check.
func startFound(t *testing.T, o Options) *watched {
	t.Helper()
	w := start(t, o)
	w.AwaitCheck(t.Context())
	select {
	case <-w.found:
	default:
		t.Skipf("needs an OpenCL device, such as Debian's pocl-opencl-icd: %v", context.Cause(w.life))
	}
	return w
}

func startUsable(t *testing.T, o Options) *watched {
	t.Helper()
	w := startFound(t, o)
	if !w.isUsable() {
		t.Fatal(context.Cause(w.life))
	}
	return w
}

func (w *watched) wantOneWarning(t *testing.T, says string) {
	t.Helper()
	<-w.life.Done()
	w.Close()
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.warnings) != 1 || !strings.Contains(w.warnings[0], says) || !strings.Contains(w.warnings[0], "the processor decodes") {
		t.Errorf("the warnings are %q, want one that says %q", w.warnings, says)
	}
	if w.Capacity() != (offload.Capacity{}) {
		t.Errorf("the device still offers %+v", w.Capacity())
	}
}

func grey(width, height int) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: 8, Pixel: frame.Grey}
}

// decode gives blocks to the device through the codec, and wants the device itself to have decoded so many.
func decode(t *testing.T, d *watched, c *codec.Codec, l frame.Layout, blocks [][]byte, sound int) []codec.Job {
	t.Helper()
	jobs, before := make([]codec.Job, len(blocks)), d.Decoded()
	for i, block := range blocks {
		jobs[i] = codec.Job{Block: block, Pix: make([]byte, l.Size())}
	}
	c.Decode(offload.With(t.Context(), d), jobs)
	if got := d.Decoded() - before; got != int64(sound) {
		t.Fatalf("%v: the device decoded %d frames, want %d; the first one's error is %v", l, got, sound, jobs[0].Err)
	}
	return jobs
}

func wantRoundTrip(t *testing.T, d *watched, l frame.Layout, segments int, pictures [][]byte) {
	t.Helper()
	c := must(codec.New(codec.JLX, l, segments))
	var blocks [][]byte
	for _, pix := range pictures {
		blocks = append(blocks, must(c.Encode(t.Context(), nil, pix, nil)))
	}
	for i, job := range decode(t, d, c, l, blocks, len(blocks)) {
		if job.Err != nil || !bytes.Equal(job.Pix, pictures[i]) {
			t.Fatalf("%v in %d segments: frame %d of %d differs: %v", l, segments, i, len(blocks), job.Err)
		}
	}
}

func testCards(random *rand.Rand, l frame.Layout, count int) (pictures [][]byte) {
	for range count {
		pictures = append(pictures, testCard(offload.Grid{Width: l.Width, Height: l.Height}, random))
	}
	return pictures
}

func wantVectors(t *testing.T, d *watched) {
	paths := must(filepath.Glob(fixture.Root(t, "testdata", "vectors", "*.jlx")))
	if len(paths) < 11 {
		t.Fatalf("only these vectors were found: %v", paths)
	}
	for _, path := range paths {
		src := must(container.Open(path))
		defer src.Close()
		requests, before := make([]frame.Request, src.Info().Frames), d.Decoded()
		for i := range requests {
			requests[i] = frame.Request{Index: i, Frame: frame.New(src.Info().Layout)}
		}
		src.Read(offload.With(t.Context(), d), requests)
		var got []byte
		for _, r := range requests {
			got = append(got, must(r.Frame, r.Err).Pix...)
		}
		if !bytes.Equal(got, must(os.ReadFile(strings.TrimSuffix(path, ".jlx")+".raw"))) || d.Decoded()-before != int64(len(requests)) {
			t.Errorf("%s differs, or the device decoded only %d of its %d frames", path, d.Decoded()-before, len(requests))
		}
	}
}

func TestDeviceDecodesEveryVector(t *testing.T) { wantVectors(t, startUsable(t, Options{})) }

func TestDeviceDecodesEveryRealScene(t *testing.T) {
	fixture.SkipUnderRace(t)
	scenes := must(filepath.Glob(fixture.Shared(t, "footage", "*_*x*")))
	if len(scenes) == 0 {
		t.Fatal("the scenes are missing")
	}
	d := startUsable(t, Options{})
	for _, scene := range scenes {
		src := must(container.Open(scene))
		f := must(frame.Read(t.Context(), src, 0))
		src.Close()
		// The bytes of deeper samples make a picture too, and a harder one.
		wantRoundTrip(t, d, grey(f.Stride(), f.Height), 8, [][]byte{f.Pix})
	}
}

func TestDeviceDecodesAnyGrid(t *testing.T) {
	d, random := startUsable(t, Options{}), rand.New(rand.NewPCG(3, 4))
	for range 40 {
		l := grey(1+random.IntN(1<<(1+random.IntN(9))), 1+random.IntN(12))
		wantRoundTrip(t, d, l, 1+random.IntN(1<<random.IntN(8)), testCards(random, l, 1+random.IntN(9)))
	}
	wantRoundTrip(t, d, grey(510, 3), 255, testCards(random, grey(510, 3), 2))
	wantRoundTrip(t, d, grey(frame.MaxSide, 3), 1, testCards(random, grey(frame.MaxSide, 3), 2))
}

func TestJobBeyondTheBuffersGoesInParts(t *testing.T) {
	d := startUsable(t, Options{Memory: 16 << 20})
	if got := d.Capacity().Memory; got > 2<<20 {
		t.Errorf("the buffers may take %d bytes of a budget of 16 MiB", got)
	}
	// It takes several runs, each of several pieces and bands.
	l := grey(200, 150)
	wantRoundTrip(t, d, l, 8, testCards(rand.New(rand.NewPCG(5, 6)), l, 41))

	huge := offload.Grid{Width: 1024, Height: 1024, Strips: 8, Columns: 128}
	err := d.Decode(t.Context(), huge, []offload.Frame{{Block: make([]byte, 1<<20), Pix: make([]byte, 1<<20)}})
	if !errors.Is(err, errUnsuited) || !d.isUsable() {
		t.Errorf("a frame too large for the buffers gives %v, and the device's state is %v", err, context.Cause(d.life))
	}
}

func damage(random *rand.Rand, block []byte) []byte {
	at := random.IntN(len(block))
	switch random.IntN(8) {
	case 0:
		return block[:at]
	case 1:
		return append(block, make([]byte, 1<<random.IntN(14))...)
	case 2:
		clear(block[at:])
	case 3:
		// An escape for 256, if a code word begins here.
		copy(block[at:], []byte{0x01, 0xff})
	case 4:
		for i := at; i < len(block); i++ {
			block[i] = byte(random.Int() & random.Int())
		}
	case 5:
		block[at] ^= 1 << random.IntN(8)
	case 6:
		block[len(block)-1] ^= 1 << random.IntN(8)
	}
	return block
}

func wantSameVerdicts(t *testing.T, d *watched, rounds, frames int) {
	random, verdicts := rand.New(rand.NewPCG(7, 8)), map[error]bool{}
	for range rounds {
		l := grey(1+random.IntN(70), 1+random.IntN(6))
		c := must(codec.New(codec.JLX, l, 1+random.IntN(1<<random.IntN(7))))
		blocks, want, sound := [][]byte{nil}, []codec.Job{{Pix: make([]byte, l.Size())}}, 0
		for _, pix := range testCards(random, l, frames) {
			block := damage(random, must(c.Encode(t.Context(), nil, pix, nil)))
			blocks, want = append(blocks, block), append(want, codec.Job{Block: block, Pix: pix})
		}
		c.Decode(t.Context(), want)
		for _, job := range want {
			verdicts[job.Err] = true
			if job.Err == nil {
				sound++
			}
		}
		got := decode(t, d, c, l, blocks, sound)
		if !slices.EqualFunc(got, want, func(a, b codec.Job) bool { return a.Err == b.Err && (a.Err != nil || bytes.Equal(a.Pix, b.Pix)) }) {
			t.Fatalf("%v: the frames or verdicts differ from the processor's", l)
		}
	}
	if len(verdicts) != 3 {
		t.Errorf("not every verdict occurred: %v", verdicts)
	}
}

func TestDamagedBlocksGetTheProcessorsVerdicts(t *testing.T) {
	wantSameVerdicts(t, startUsable(t, Options{}), 40, 24)
}

// Such a block has the right length, so only the check of each code word finds it out.
func TestImpossibleWordIsUnsound(t *testing.T) {
	d, l := startUsable(t, Options{}), grey(1, 1)
	jobs := decode(t, d, must(codec.New(codec.JLX, l, 1)), l, [][]byte{{0x01, 0xfe}, {0x01, 0xff}, {0x00, 0x08}, {0x00, 0x04}}, 2)
	for i, job := range jobs {
		if errors.Is(job.Err, frame.ErrDamaged) != (i%2 == 1) {
			t.Errorf("block % x gives %v", job.Block, job.Err)
		}
	}
}
