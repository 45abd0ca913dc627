// Package tiff reads TIFF, BigTIFF and DNG files of one or many pages, and the
// ways in which ImageJ, OME, Micro-Manager and others arrange those pages.
package tiff

import (
	"context"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// Open returns the pages of f as a recording.
func Open(ctx context.Context, f *storage.File, o picture.Options) (frame.Source, error) {
	stack, err := Read(ctx, f, o)
	if err != nil {
		return nil, err
	}
	src, err := picture.Open(ctx, stack, f, o.Colour)
	if err != nil {
		return nil, err
	}
	return locate(src), nil
}

// A reader finds the frames of one series, starting from one file.
type reader struct {
	*picture.Stack
	options picture.Options
	// head is the directory that speaks for the file.
	head        *directory
	description string
}

// Read finds the frames of the chosen series in f, and in the files that belong with it.
func Read(ctx context.Context, f *storage.File, o picture.Options) (*picture.Stack, error) {
	head, err := readHead(f, o)
	if err != nil {
		return nil, err
	}
	r := &reader{Stack: &picture.Stack{Facts: f.Facts("")}, options: o, head: head, description: head.text(tagDescription)}
	Exif{head}.Describe(r.Stack)
	r.Note("Description", storage.Brief(r.description))
	switch {
	case head.has(tagMicroManager):
		err = r.readMicroManager(ctx)
	case isOME(r.description):
		err = r.readOME(ctx)
	default:
		err = r.readPages(ctx)
	}
	if err != nil {
		return nil, err
	}
	return r.Stack, nil
}

// Parse reads the header of the picture in a file that is one frame. It is far
// quicker than [Read].
func Parse(ctx context.Context, f *storage.File, o picture.Options) (*picture.Picture, error) {
	d, err := readHead(f, o)
	if err != nil {
		return nil, err
	}
	more, err := d.seekFrame(ctx)
	if err != nil {
		return nil, err
	}
	p, err := d.page()
	if err != nil {
		return nil, err
	}
	made := d.stamped(p.picture())
	made.More = more || p.roomForPages() > 1 && arrangementOf(d, d.text(tagDescription)).pages > 1
	return made, nil
}

// seekFrame moves from a file's head to its first frame, and reports whether there
// are other pictures too. If so, it may stop at any of them.
func (d *directory) seekFrame(ctx context.Context) (more bool, err error) {
	if d.offset == d.first && d.role() == fullPage && !d.has(tagSubIFDs) {
		if d.next == 0 {
			return false, nil
		}
		if second, err := d.directoryAt(d.next); err == nil && d.next != d.offset && second.role() == fullPage {
			return true, nil
		}
	}
	c, err := d.walk(ctx, false)
	if err != nil {
		return false, err
	}
	return c.frames.Len() > 1 || c.extras() > 0, d.load(c.frames.At(0))
}

// ExportTag returns the tag of a file's first page, if it was exported with one.
func ExportTag(f *storage.File) (frametag.Tag, bool) {
	head, err := readHead(f, picture.Options{})
	if err != nil {
		return frametag.Tag{}, false
	}
	return frametag.Parse(head.text(tagDescription))
}

// readHead returns the directory that speaks for a file: the first, or the first
// page's if only thumbnails come before it.
func readHead(f *storage.File, o picture.Options) (*directory, error) {
	const maxThumbnails = 16
	t, err := parseHeader(f)
	if err != nil {
		return nil, err
	}
	d, err := t.directoryAt(t.first)
	if err != nil {
		return nil, err
	}
	t.isDNG = d.has(tagDNGVersion)
	for range maxThumbnails {
		if t.isDNG || d.role() == fullPage || d.has(tagSubIFDs) || d.next == 0 || d.load(d.next) != nil {
			break
		}
	}
	t.orientation = picture.Orientation(d.value(tagOrientation, 0))
	if photometric := d.value(tagPhotometric, blackIsZero); photometric == whiteIsZero || photometric == indexed {
		description := d.text(tagDescription)
		isMeasured := strings.HasPrefix(description, imageJMark) || isOME(description)
		t.tableIsForDisplay = isMeasured && (photometric == whiteIsZero || !o.Colour)
	}
	return d, nil
}

// describePage gives the stack what the directory of a frame says. A size that is
// not calibrated gives way to the page's resolution.
func (r *reader) describePage(d *directory, p *page, size picture.PixelSize) error {
	made := p.picture()
	r.Layout = made.Upright()
	if p.unusedTable {
		r.Warn("the file's colour table or inversion is only for display, and is not applied: the samples are the stored values")
	}
	describeSensor(r.Stack, p, d, r.head)
	if scale := d.reals(tagDefaultScale, 2); len(scale) == 2 {
		size = picture.PixelSize{Width: scale[0], Height: scale[1]}
	} else if size.Width == 0 || size.Height == 0 {
		size = picture.Density(d.real(tagXResolution), d.real(tagYResolution))
	}
	r.SetPixelSize(made, size)
	return p.checkJPEG()
}
