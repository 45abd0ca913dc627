package still

import (
	"bytes"
	"context"
	"fmt"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// Read finds all the frames in f: those of an animation, or pictures that were
// written one after another, as to a pipe.
func Read(ctx context.Context, f *storage.File) (*picture.Stack, error) {
	first, err := tail{f, 0}.parse()
	if err != nil {
		return nil, err
	}
	stack := &picture.Stack{Facts: f.Facts("")}
	stack.Layout, stack.Frames = first.Upright(), 1
	stack.SetPixelSize(first.Picture, first.pixelSize)
	if first.describe != nil {
		if err := first.describe(ctx, stack); err != nil {
			return nil, err
		}
	}
	if stack.Pages != nil {
		return stack, nil
	}
	sizes, err := findPictures(ctx, stack.Facts, f, first)
	if err != nil {
		return nil, err
	}
	main, _ := sizes.Main(func(int64) bool { return true })
	picture.OmitOtherSizes(stack.Facts, sizes.Len()-main.Offsets.Len())
	stack.Frames, stack.Pages = main.Offsets.Len(), &stream{main.Offsets}
	if stack.Frames > 1 {
		stack.Tags = nil
	}
	return stack, nil
}

// findPictures follows the pictures from the first, whose header is h. That one
// always counts, and says what is wrong with it when it is decoded.
func findPictures(ctx context.Context, info *storage.Facts, f *storage.File, h *header) (*picture.Sizes, error) {
	sizes, at := new(picture.Sizes), tail{f, 0}
	sizes.Add(h.Width, h.Height, 0)
	end, err := h.ending()
	if err != nil {
		return sizes, nil
	}
	for ctx.Err() == nil {
		next, found := tail{f, end}.nextPicture()
		if !found {
			next.omit(info, end-at.start)
			return sizes, nil
		}
		at = next
		h, err = at.parse()
		if err == nil {
			end, err = h.ending()
		}
		if err != nil {
			info.Fault("only the first %d pictures can be read, as the rest is %v", sizes.Len(), err)
			return sizes, nil
		}
		sizes.Add(h.Width, h.Height, at.start)
	}
	return nil, ctx.Err()
}

// ending returns the offset after the picture.
func (h *header) ending() (int64, error) {
	switch {
	case h.findEnd != nil:
		return h.findEnd()
	case h.end == 0:
		return 0, storage.Damaged("a picture is cut short")
	}
	return h.end, nil
}

// nextPicture passes over a little padding, and reports whether a picture begins there.
func (t tail) nextPicture() (tail, bool) {
	const maxPadding = 64
	if t.size() <= 0 {
		return t, false
	}
	head, _ := t.head(maxPadding + HeadSize)
	rest := bytes.TrimLeft(head, " \t\r\n\x00")
	t.start += int64(len(head) - len(rest))
	return t, Recognise(rest)
}

// omit tells of data after the last picture, if it is enough to be another.
func (t tail) omit(info *storage.Facts, pictureSize int64) {
	const least = 256
	head, _ := t.head(least)
	if t.size() >= max(pictureSize/2, least) && len(bytes.Trim(head, "\x00")) > 0 {
		info.Omit(fmt.Sprintf("%d bytes of unknown data after the picture", t.size()), "")
	}
}

// A stream is where the pictures begin.
type stream struct{ starts storage.Runs }

func (s *stream) File(int) int { return 0 }

func (s *stream) Name(index int) string {
	if s.starts.Len() == 1 {
		return ""
	}
	return fmt.Sprint("picture ", index+1)
}

func (s *stream) Picture(f *storage.File, index int) (*picture.Picture, error) {
	h, err := tail{f, s.starts.At(index)}.parse()
	if err != nil {
		return nil, err
	}
	return h.Picture, nil
}
