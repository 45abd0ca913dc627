package gpu

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/testkit/fixture"
)

func altered(t *testing.T, from, to string) string {
	if strings.Count(kernel, from) != 1 {
		t.Fatalf("the kernel does not have %q once", from)
	}
	return strings.Replace(kernel, from, to, 1)
}

// someFrames returns a job of several bands.
func someFrames(t *testing.T) (offload.Grid, []offload.Frame) {
	g := offload.Grid{Width: 4096, Height: 70, Strips: 8, Columns: 512}
	pix := testCard(g, rand.New(rand.NewPCG(1, 1)))
	block := must(must(codec.New(codec.JLX, grey(g.Width, g.Height), g.Strips)).Encode(t.Context(), nil, pix, nil))
	return g, []offload.Frame{{Block: block, Pix: pix}}
}

func TestDeviceThatCannotBeUsedGivesOneWarning(t *testing.T) {
	fixture.SkipUnderRace(t)
	startUsable(t, Options{}).Close()
	for says, o := range map[string]Options{
		"set JLX_GPU to one of":       {Wanted: "no such device"},
		"allow at least 8 MiB":        {Memory: 4 << 20},
		"the kernel does not compile": {kernel: "#error"},
		"decoded a frame wrongly":     {kernel: altered(t, "COUNT_N 56", "COUNT_N 55")},
	} {
		start(t, o).wantOneWarning(t, says)
	}
}

func TestDeviceThatGoesWrongAfterItsCheckIsFoundOut(t *testing.T) {
	fixture.SkipUnderRace(t)
	d := startUsable(t, Options{kernel: altered(t, "line[t * items] = pixels;", "line[t * items] = pixels; pixels ^= first_row > 0;")})
	g, frames := someFrames(t)
	if err := d.Decode(t.Context(), g, frames); err == nil || d.Decoded() != 0 {
		t.Errorf("%d frames were accepted, with the error %v", d.Decoded(), err)
	}
	d.wantOneWarning(t, "decoded a frame wrongly")
}

// stepper calls a function at each pause of a job.
type stepper func()

func (s stepper) Yield(ctx context.Context) error {
	s()
	return ctx.Err()
}

func TestJobMayBeGivenUpAtAnyStep(t *testing.T) {
	d := startUsable(t, Options{})
	g, frames := someFrames(t)
	// The job pauses before its beginning, one piece, three bands and its end, and before four copies.
	for last := range 10 {
		ctx, cancel := context.WithCancel(t.Context())
		step := 0
		err := d.Decode(pace.With(ctx, stepper(func() {
			if step == last {
				cancel()
			}
			step++
		})), g, frames)
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("step %d: %v", last, err)
		}
		l := grey(50, 9)
		for range d.Capacity().Jobs {
			wantRoundTrip(t, d, l, 8, testCards(rand.New(rand.NewPCG(2, 2)), l, 3))
		}
	}
}

func TestClosingDuringTheStartGivesNoWarning(t *testing.T) {
	startUsable(t, Options{}).Close()
	d := start(t, Options{})
	d.Close()
	g, frames := someFrames(t)
	if err := d.Decode(t.Context(), g, frames); err != errClosed || len(d.warnings) > 0 {
		t.Errorf("the error is %v, and the warnings are %q", err, d.warnings)
	}
}
