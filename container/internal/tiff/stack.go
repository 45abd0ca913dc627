package tiff

import (
	"context"
	"fmt"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// A stack is the pages of a file that are frames.
type stack struct {
	*file
	first *page
	// directories is empty if the frames follow the first one back to back.
	directories storage.Runs
	// tags is nil unless each page carries its number and time.
	tags *picture.Tags
}

// Open returns the pages of f as a recording. With colour set, RGB pages stay
// RGB even if their channels are equal.
func Open(ctx context.Context, f *storage.File, o picture.Options) (frame.Source, error) {
	w := storage.NewWindow(f)
	d, start, err := firstPage(f, w)
	if err != nil {
		return nil, err
	}
	s := &stack{file: d.file}
	if s.first, err = d.page(w); err != nil {
		return nil, err
	}
	info := f.Facts("tiff")
	description := d.text(w, tagDescription)
	describe(info, d, w, description)
	imageJ := parseImageJ(description)
	_, tagged := frametag.Parse(description)
	if tagged {
		s.tags = new(picture.Tags)
	} else {
		imageJ.describe(info)
	}

	if err := s.count(ctx, info, d, start, imageJ.count("images")); err != nil {
		return nil, err
	}
	src, err := picture.Open(ctx, info, s, s.tags, o.Colour)
	if err != nil {
		return nil, err
	}
	return locate(src), nil
}

// count finds the frames, from the first page's directory d at offset start.
// ImageJ's are back to back, with or without directories, and need no walk.
func (s *stack) count(ctx context.Context, info *storage.Facts, d *directory, start, stated int64) error {
	w, tagged := storage.NewWindow(s.File), s.tags != nil
	backToBack := stated > 1 && s.first.coder.expand == nil && len(s.first.offsets) == 1 && s.followsFirst(d, w)
	if tagged || !backToBack {
		if err := s.walk(ctx, info, d, w, start, stated); err != nil {
			return err
		}
	}
	held := int64(s.directories.Len())
	if room := (s.Size - s.first.offsets[0]) / s.first.storedSize(); backToBack && held < min(room, stated) {
		if tagged {
			info.Fault("the frame numbers and times of this export are lost with the end of the file")
		}
		held, s.directories, s.tags = room, storage.Runs{}, nil
	} else {
		stated = max(stated, held)
	}
	return info.Count(stated, held)
}

func (p *page) storedSize() int64 { return int64(p.rowSize() * p.Height) }

// followsFirst reports whether the second page, if it has a directory, begins
// where the first one ends. Other programs keep ImageJ's description when they
// rewrite a stack in another order.
func (s *stack) followsFirst(first *directory, w *storage.Window) bool {
	d := &directory{file: s.file}
	end := s.first.offsets[0] + s.first.storedSize()
	if first.next != 0 && d.load(w, first.next) == nil {
		if second, err := d.page(w); err == nil {
			return second.offsets[0] == end
		}
	}
	// A directory where the second picture would be leaves no room for it.
	inTheWay := func(offset int64) bool { return offset >= end && offset < end+s.first.storedSize() }
	return !inTheWay(s.file.first) && !inTheWay(first.next)
}

func (s *stack) page(w *storage.Window, index int) (*page, error) {
	if s.directories.Len() == 0 {
		p := *s.first
		p.offsets = []int64{p.offsets[0] + int64(index)*p.storedSize()}
		return &p, nil
	}
	d := &directory{file: s.file}
	if err := d.load(w, s.directories.At(index)); err != nil {
		return nil, err
	}
	return d.page(w)
}

// Visit implements [picture.Series].
func (s *stack) Visit(index int, use func(*picture.Picture) error) error {
	p, err := s.page(storage.NewWindow(s.File), index)
	if err == nil {
		err = use(p.picture())
	}
	if err != nil {
		return fmt.Errorf("page %d: %w", index+1, err)
	}
	return nil
}

func describe(info *storage.Facts, d *directory, w *storage.Window, description string) {
	info.Note("Camera", strings.TrimSpace(d.text(w, tagMake)+" "+d.text(w, tagModel)))
	info.Note("Software", d.text(w, tagSoftware))
	info.Note("Date", d.text(w, tagDate))
	info.Note("Description", storage.Brief(description))
	if orientation := d.value(w, tagOrientation, 1); orientation > 1 {
		info.Warn("the pictures are shown as stored, although the file asks for orientation %d; the flip and rotate filters can turn them", orientation)
	}
}
