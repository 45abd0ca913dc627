package archive

import (
	"context"
	"sync"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/packing"
)

// A tabled source is of images, each of which may have a table from codes to samples.
type tabled interface {
	Codes() (view frame.Source, table []uint16)
	SharesTable(ctx context.Context, frames frame.Range) bool
}

// codesOf returns a view of the non-linear codes behind a source's samples,
// and their table, which is nil if there are no codes. Several codes share a
// sample, so only the codes can give the camera's file back.
func codesOf(src frame.Source) (frame.Source, *jlx2.Table) {
	switch src := src.(type) {
	case *jlx2.Reader:
		return src.Stored(), src.Description().Table
	case tabled:
		if view, table := src.Codes(); table != nil {
			return view, &jlx2.Table{CodeBits: view.Info().Bits, Samples: table}
		}
	case packing.Source:
		if src.Packing().Companded {
			codes := &cameraCodes{Source: src, camera: src, info: *src.Info()}
			codes.info.Bits = src.Packing().Depth
			return codes, jlx2.PhantomTable()
		}
	}
	return src, nil
}

// chooseCodes returns the codes to store in place of the samples, or nil. An archive has
// room for one table only.
func (c *conversion) chooseCodes(ctx context.Context) frame.Source {
	codes, table := codesOf(c.Source)
	if table == nil || len(c.Filters) > 0 || c.description.Codec == codec.JLX {
		return nil
	}
	if images, ok := c.Source.(tabled); ok && !images.SharesTable(ctx, c.Frames) {
		c.lostCodes = true
		return nil
	}
	c.description.Table = table
	return codes
}

type cameraCodes struct {
	frame.Source
	camera packing.Source
	info   frame.Info
	blocks sync.Pool
}

func (c *cameraCodes) Info() *frame.Info { return &c.info }

func (c *cameraCodes) Read(ctx context.Context, batch []frame.Request) {
	block, _ := c.blocks.Get().(*[]byte)
	if block == nil {
		block = new([]byte)
	}
	defer c.blocks.Put(block)
	for i := range batch {
		r := &batch[i]
		if r.Err = ctx.Err(); r.Err != nil {
			continue
		}
		if *block, r.Err = c.camera.ReadBlock(r.Index, *block); r.Err == nil {
			c.camera.Packing().Unpack(r.Frame, *block)
		}
	}
}
