package gpu

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/base/spare"
)

var errDiffers = errors.New("the GPU and the processor disagree")

func (d *Device) wrong() error {
	return fmt.Errorf("%s decoded a frame wrongly; update its driver", d.described.Name)
}

// A reference is the processor's decoder, for the last grid that it was needed for.
type reference struct {
	grid  offload.Grid
	codec *codec.Codec
}

func (r *reference) use(g offload.Grid) (err error) {
	if r.codec == nil || r.grid != g {
		r.grid = g
		r.codec, err = codec.New(codec.JLX, frame.Layout{Width: g.Width, Height: g.Height, Bits: 8, Pixel: frame.Grey}, g.Strips)
	}
	return err
}

// compareOne decodes one of a job's frames again, so that a device is checked on the very frames that it is used for.
func (r *reference) compareOne(ctx context.Context, g offload.Grid, frames []offload.Frame) error {
	if len(frames) == 0 {
		return nil
	}
	return r.compare(ctx, g, frames[rand.IntN(len(frames))])
}

func (r *reference) compare(ctx context.Context, g offload.Grid, got offload.Frame) error {
	if err := r.use(g); err != nil {
		return err
	}
	want := spare.Bytes(len(got.Pix))
	defer spare.Return(want)
	jobs := []codec.Job{{Block: got.Block, Pix: want.Pix}}
	r.codec.Decode(offload.With(ctx, nil), jobs)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if got.Sound != (jobs[0].Err == nil) || got.Sound && !bytes.Equal(got.Pix, want.Pix) {
		return errDiffers
	}
	return nil
}

// check has the device decode frames that reach every rule of the codec, in more than one
// work-group. The last is cut short.
func (d *Device) check() error {
	g := offload.Grid{Width: 157, Height: 40, Strips: 8, Columns: 20}
	var r reference
	if err := r.use(g); err != nil {
		return err
	}
	random, frames := rand.New(rand.NewPCG(1, 2)), make([]offload.Frame, 6)
	for i := range frames {
		block, err := r.codec.Encode(d.life, nil, testCard(g, random), nil)
		if err != nil {
			return err
		}
		frames[i] = offload.Frame{Block: block, Pix: make([]byte, g.Width*g.Height)}
	}
	last := &frames[len(frames)-1]
	last.Block = last.Block[:len(last.Block)-1]
	if err := d.decode(d.life, g, frames); err != nil {
		return fmt.Errorf("%s cannot run the decoder: %w; update its driver", d.described.Name, err)
	}
	for _, f := range frames {
		if r.compare(d.life, g, f) != nil {
			return d.wrong()
		}
	}
	return nil
}

// testCard returns slopes under noise, which grows from none at the top to all that a byte holds, with a few spikes.
func testCard(g offload.Grid, random *rand.Rand) []byte {
	pix, slope := make([]byte, g.Width*g.Height), 1+random.IntN(5)
	for i := range pix {
		x, y := i%g.Width, i/g.Width
		pix[i] = byte(slope*x + y + random.IntN(1<<(9*y/g.Height)))
		if random.IntN(50) == 0 {
			pix[i] += byte(random.IntN(256))
		}
	}
	return pix
}
