package photron

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"example.org/jlx/container/internal/blocks"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
)

// OpenMRAW returns the frames in f, which has no header of its own.
func (h *Header) OpenMRAW(f *storage.File) (frame.Source, error) {
	l, p, err := h.picture()
	if err != nil {
		return nil, err
	}
	// Some cameras pad packed rows to 16 bytes, which only the size reveals.
	if padded := (p.RowSize(l) + 15) &^ 15; p.Depth == 12 && h.frames > 0 && f.Size%int64(h.frames) == 0 && f.Size/int64(h.frames) == int64(padded*l.Height) {
		p.Stride = padded
	}
	info, size := f.Facts(""), int64(p.Size(l))
	info.Layout = l
	if !strings.EqualFold(stem(f.Path), stem(h.path)) {
		if f.Size != size*int64(h.frames) {
			return nil, storage.Damaged("%s does not have the size that %s describes; give a header and its .mraw the same name", f.Name(), h.name())
		}
		info.Warn("%s and %s are taken for a pair, as their sizes agree and the folder holds no other", h.name(), f.Name())
	}
	if err := info.Count(int64(h.frames), f.Size/size); err != nil {
		return nil, err
	}
	if extra := f.Size - size*int64(info.Frames); extra > 0 && info.Frames == h.frames {
		info.Warn("%s has %d bytes more than the header's %d frames take; check that the two belong together", f.Name(), extra, h.frames)
	}
	h.describe(info)
	return blocks.Packed(f, info, p, blocks.Every(0, size)), nil
}

func (h *Header) name() string { return printable.Line(filepath.Base(h.path)) }

// Describe gives the header's numbers and times to a video or images that were
// saved with it. If they cannot be its frames, it says so instead.
func (h *Header) Describe(pixels frame.Source) {
	switch info := storage.FactsOf(pixels); {
	case info == nil || info.Number(0) != 0 || info.Triggered:
		// An archive or an export has numbers and times of its own.
	case info.Frames > h.frames && h.frames > 0:
		info.Warn("the times in %s are not used, as it describes %d frames and there are %d", h.name(), h.frames, info.Frames)
	case info.Width != h.width || info.Height != h.height:
		info.Warn("%s describes pictures of %d×%d; its times are used, but check that it belongs to these", h.name(), h.width, h.height)
		fallthrough
	default:
		if info.Frames < h.frames {
			info.Fault("the recording is cut short or has gaps: it holds %d of the %d frames that %s describes", info.Frames, h.frames, h.name())
		}
		place := h.places(pixels, info)
		h.describe(info)
		info.Timeline = &renumbered{h.timeline, place}
	}
}

// renumbered keeps the gaps that a video or a folder has in its own numbers.
type renumbered struct {
	frame.Steady
	place func(index int) int
}

func (r renumbered) Number(index int) frame.Number { return r.Steady.Number(r.place(index)) }

func (r renumbered) Time(index int) (frame.Time, bool) { return r.Steady.Time(r.place(index)) }

// Alone returns what a header says when its pixels are missing. Reading a
// frame fails.
func (h *Header) Alone() (frame.Source, error) {
	info := &storage.Facts{Info: frame.Info{Codec: "raw"}}
	var err error
	if info.Layout, _, err = h.picture(); err != nil {
		return nil, err
	}
	if err := info.Count(int64(h.frames), int64(h.frames)); err != nil {
		return nil, err
	}
	h.describe(info)
	info.StoredBytes = 0
	missing := fmt.Errorf("the pixels of %s are missing (%w): put %s.mraw, or the AVI or images saved with it, in the same folder",
		h.name(), fs.ErrNotExist, printable.Line(stem(h.path)))
	info.Warn("%v", missing)
	return &alone{storage.Base{Facts: info}, missing}, nil
}

type alone struct {
	storage.Base
	missing error
}

func (a *alone) Close() error { return nil }

func (a *alone) Read(_ context.Context, batch []frame.Request) {
	for i := range batch {
		batch[i].Err = a.missing
	}
}
