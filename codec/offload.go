package codec

import (
	"context"
	"slices"

	"example.org/jlx/codec/internal/strip"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/offload"
)

// deviceGrid returns nil for a codec that no GPU decodes.
func deviceGrid(name Name, l frame.Layout, segments int) *offload.Grid {
	g, err := strip.NewGrid(l.Width, l.Height, segments)
	if name != offload.Codec || err != nil {
		return nil
	}
	return &offload.Grid{Width: g.Width, Height: g.Height, Strips: g.Strips, Columns: g.Columns}
}

func (c *Codec) suitsDevice(jobs []Job) bool {
	return c.grid != nil && !slices.ContainsFunc(jobs, func(job Job) bool { return len(job.Pix) != c.grid.Width*c.grid.Height })
}

// decodeOn leaves the blocks that a device finds unsound to the processor, so that their
// errors are the same with or without one.
func (c *Codec) decodeOn(ctx context.Context, device offload.Decoder, jobs []Job) {
	frames := make([]offload.Frame, len(jobs))
	for i, job := range jobs {
		frames[i] = offload.Frame{Block: job.Block, Pix: job.Pix}
	}
	err := device.Decode(ctx, *c.grid, frames)
	for i, f := range frames {
		jobs[i].Err = err
		if err == nil && !f.Sound {
			c.coder.Decode(ctx, jobs[i:i+1])
		}
	}
}
