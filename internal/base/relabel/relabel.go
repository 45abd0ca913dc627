// Package relabel presents a source under other facts, without hiding from the
// scheduler how it is best read.
package relabel

import (
	"context"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
)

// Source returns src described by info, which has the same layout. Its frame i
// is frame at(i) of src, or frame i if at is nil. It is a [frame.BlockSource]
// or a [frame.SerialSource] if src is, and closing either closes both.
func Source(src frame.Source, info *frame.Info, at func(index int) int) frame.Source {
	v := &view{Source: src, info: info, at: at}
	switch src := src.(type) {
	case frame.BlockSource:
		return blockView{v, src}
	case frame.SerialSource:
		return serialView{v}
	}
	return v
}

// Original returns the source that [Source] made src from, or else src.
func Original(src frame.Source) frame.Source {
	if v, ok := src.(interface{ original() frame.Source }); ok {
		return v.original()
	}
	return src
}

type view struct {
	frame.Source
	info    *frame.Info
	at      func(index int) int
	batches sync.Pool
}

func (v *view) Info() *frame.Info      { return v.info }
func (v *view) original() frame.Source { return v.Source }

func (v *view) Read(ctx context.Context, batch []frame.Request) {
	if v.at == nil {
		v.Source.Read(ctx, batch)
		return
	}
	inner, ok := v.batches.Get().(*[]frame.Request)
	if !ok {
		inner = new([]frame.Request)
	}
	defer v.batches.Put(inner)
	*inner = append((*inner)[:0], batch...)
	for i, r := range batch {
		(*inner)[i].Index = v.at(r.Index)
	}
	v.Source.Read(outlook.With(ctx, nil), *inner)
	for i := range batch {
		batch[i].Err = (*inner)[i].Err
	}
}

type blockView struct {
	*view
	blocks frame.BlockSource
}

func (v blockView) ReadBlock(index int, buf []byte) ([]byte, error) {
	if v.at != nil {
		index = v.at(index)
	}
	return v.blocks.ReadBlock(index, buf)
}

type serialView struct{ *view }

func (serialView) Serial() {}

func (v serialView) GroupStart(index int) int {
	if v.at == nil {
		return outlook.GroupStart(v.Source, index)
	}
	inner := v.at(index)
	if start := outlook.GroupStart(v.Source, inner); start != outlook.Direct {
		return max(0, index-(inner-start))
	}
	return outlook.Direct
}
