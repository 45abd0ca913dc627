package tiff

import (
	"context"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// An arrangement is what a file says of the order of its own pages.
type arrangement struct {
	// pages is their number, or 0. They may lie back to back, with one directory.
	pages int64
	axes  axes
	// isGuess says that the axes are to be forgotten if they do not fit the pages.
	isGuess bool
}

func arrangementOf(head *directory, description string) arrangement {
	if j := parseImageJ(description); j != nil {
		return j.arrangement()
	}
	if planes := head.find(tagMetaMorph).count; planes > 0 {
		return arrangement{pages: planes}
	}
	return shapeOf(head, description)
}

// readPages finds the frames of a file that stands alone.
func (r *reader) readPages(ctx context.Context) error {
	stated := arrangementOf(r.head, r.description)
	c, held, err := r.findPages(ctx, stated.pages)
	if err != nil {
		return err
	}
	if stated.isGuess && (held > stated.pages || held < stated.pages && c.broken == nil) {
		if stated.pages > 1 && held > stated.pages {
			r.Warn("the file holds more than its first array of %d pages; all are shown one after another", stated.pages)
		}
		stated = arrangement{}
	}
	if c.broken != nil && held >= stated.pages {
		r.Fault("only the first %d pages can be read, as the rest is %v", held, c.broken)
	}
	total := max(stated.pages, held)
	along, isTime, err := r.chooseLine(stated.axes, total)
	if err != nil {
		return err
	}
	frames := total
	if r.Choice.Count > 1 {
		frames = int64(stated.axes.along().size)
	}
	if err := r.Count(frames, along.held(held)); err != nil {
		return err
	}
	if c.surplus > 0 {
		r.OmitSurplus(c.surplus)
	}
	d, err := r.head.directoryAt(c.frames.At(0))
	if err != nil {
		return err
	}
	first, err := d.page()
	if err != nil {
		return err
	}
	r.Pages = &chained{along, c.file, c.frames}
	if held > int64(c.frames.Len()) {
		r.Pages = &backToBack{along, first}
	}
	imageJ := parseImageJ(r.description)
	if c.untagged > 0 {
		r.Warn("page %d does not continue the frame numbers and times of the pages before it, so none are used", c.untagged)
	}
	if _, tagged := frametag.Parse(r.description); !tagged && isTime {
		imageJ.setRate(r.Facts)
		r.Stamps, r.Resolution = metaMorphStamps(r.head, r.Frames), frame.Millisecond
	}
	r.Tags = c.tags
	imageJ.describeValues(r.Facts)
	return r.describePage(d, first, imageJ.pixelSize(r.Facts, d))
}

// findPages returns the contents of the file, and the number of pages that can be
// frames. Those that lie back to back need no walk, and may have no directories.
func (r *reader) findPages(ctx context.Context, stated int64) (c *contents, held int64, err error) {
	_, tagged := frametag.Parse(r.description)
	room := r.head.roomAfter(stated)
	if room == 0 || tagged || !r.head.endsAfter(stated) {
		if c, err = r.head.walk(ctx, tagged); err != nil {
			return nil, 0, err
		}
		c.tellOfExtras(r.Facts)
		if held := int64(c.frames.Len()); held >= min(room, stated) {
			return c, held, nil
		}
	}
	if tagged {
		r.Fault("the frame numbers and times of this export are lost with the end of the file")
	}
	c = &contents{file: r.head.file}
	c.frames.Add(r.head.offset)
	if room < stated && r.head.next != 0 {
		c.broken = frame.ErrDamaged
	}
	if room > stated && r.head.next == 0 && strings.HasPrefix(r.description, imageJMark) {
		c.surplus = room - stated
	}
	return c, min(room, stated), nil
}

// roomAfter returns the number of pages that the file can hold back to back from
// d's, or 0 if they do not lie so. Other programs keep ImageJ's description when
// they rewrite a stack in another order.
func (d *directory) roomAfter(stated int64) int64 {
	first, err := d.page()
	if stated < 2 || err != nil || !first.isOneBlock() || d.role() != fullPage {
		return 0
	}
	end := first.offsets[0] + first.storedSize()
	// A directory where the second picture would be leaves no room for it.
	inTheWay := func(offset int64) bool { return offset >= end && offset < end+first.storedSize() }
	follows := !inTheWay(d.first) && !inTheWay(d.next)
	if second, err := d.pageAt(d.next); err == nil {
		follows = second.offsets[0] == end
	}
	if !follows {
		return 0
	}
	return first.roomForPages()
}

// endsAfter reports whether no page was appended to a stack of so many. Their
// directories are evenly spaced, so the last one is found without a walk.
func (d *directory) endsAfter(stated int64) bool {
	second, err := d.directoryAt(d.next)
	if err != nil || second.next == 0 {
		return true
	}
	last, err := d.directoryAt(second.offset + (stated-2)*(second.next-second.offset))
	return err == nil && last.next == 0
}

// chooseLine picks the chosen series among total pages, and reports whether its
// frames follow each other in time.
func (r *reader) chooseLine(a axes, total int64) (_ line, isTime bool, err error) {
	all := line{0, 1}
	switch count := a.seriesCount(); {
	case count == 1 && a.along().kind == channel:
		r.Warn("the file calls its %d pages channels; they are shown one after another, without times", total)
	case count == 1:
		isTime = true
	case a.pages() != total:
		r.Warn("the file describes %v, which do not make up its %d pages; they are shown one after another, without times", a, total)
	default:
		if err := storage.CheckSeries(r.options.Series, count); err != nil {
			return all, false, err
		}
		along, name := a.line(r.options.Series)
		r.Choice = picture.Choice{Index: r.options.Series, Count: count, Kind: plural(a.seriesKinds()), Name: name}
		return along, true, nil
	}
	return all, isTime, nil
}
