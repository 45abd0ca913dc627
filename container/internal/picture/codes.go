package picture

import (
	"context"
	"slices"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

// Codes are the non-linear values that a picture stores in place of its samples.
type Codes struct {
	// Bits is their depth.
	Bits int
	// Table gives the sample of each code. Higher codes take its last entry.
	Table []uint16
	// Decode overwrites a frame of the picture's layout with the codes.
	Decode func(ctx context.Context, dst *frame.Frame) error
}

// linear decodes the samples.
func (c Codes) linear(ctx context.Context, dst *frame.Frame) error {
	if err := c.Decode(ctx, dst); err != nil {
		return err
	}
	samples, last := dst.Pix16(), len(c.Table)-1
	for i, code := range samples {
		samples[i] = c.Table[min(int(code), last)]
	}
	return nil
}

// SetCodes makes p a picture whose samples come from codes.
func (p *Picture) SetCodes(c Codes) { p.codes, p.Decode = c, c.linear }

// Codes returns a view of the recording whose frames hold the stored codes, and the
// table that makes samples of them. Both are nil if the first picture has no codes.
func (s *Source) Codes() (view frame.Source, table []uint16) {
	if s.codes.Table == nil {
		return nil, nil
	}
	v := &codesView{Source: s, pictures: s, info: s.Facts.Info}
	// Codes take two bytes, as their samples do.
	v.info.Bits = max(s.codes.Bits, 9)
	return v, s.codes.Table
}

// SharesTable reports whether all the readable ones among some frames have the first
// picture's table, or like it none.
func (s *Source) SharesTable(ctx context.Context, frames frame.Range) bool {
	shares := true
	for k := 0; k < frames.Len() && shares && ctx.Err() == nil; k++ {
		// A picture that cannot be read says so when its frame is asked for.
		_ = s.visitFrame(frames.At(k), func(p *Picture) error {
			shares = slices.Equal(p.codes.Table, s.codes.Table)
			return nil
		})
	}
	return shares
}

type codesView struct {
	frame.Source
	pictures *Source
	info     frame.Info
}

func (v *codesView) Info() *frame.Info { return &v.info }

func (v *codesView) Read(ctx context.Context, batch []frame.Request) {
	for i := range batch {
		r := &batch[i]
		r.Err = pace.Yield(ctx)
		if r.Err == nil {
			r.Err = v.pictures.visitFrame(r.Index, func(p *Picture) error { return v.decode(ctx, p, r.Frame) })
		}
	}
}

func (v *codesView) decode(ctx context.Context, p *Picture, dst *frame.Frame) error {
	if !slices.Equal(p.codes.Table, v.pictures.codes.Table) {
		return storage.Unsupported("this picture's linearisation table is not that of the first one")
	}
	p.Decode = p.codes.Decode
	return p.Into(ctx, dst)
}
