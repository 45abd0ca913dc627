package tiff

import (
	"context"
	"errors"
	"math"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/frametag"
)

// maxSubIFDs is the most sub-directories of a page that are looked at.
const maxSubIFDs = 64

// A role is what a directory's picture is to the file.
type role int

const (
	fullPage role = iota
	thumbnail
	mask
	// derived is a DNG's depth map, or a processed copy of its picture.
	derived
)

func (d *directory) role() role {
	const reducedBit, maskBit, derivedBits, oldReduced = 1, 4, 8 | 16, 2
	switch kind := d.value(tagKind, -1); {
	case d.isDNG && d.has(tagSubIFDs) && d.value(tagPhotometric, blackIsZero) < mosaic:
		return thumbnail
	case kind < 0 && d.value(tagOldKind, 1) == oldReduced:
		return thumbnail
	case kind < 0:
		return fullPage
	case kind&maskBit != 0:
		return mask
	case kind&reducedBit != 0:
		return thumbnail
	case d.isDNG && kind&derivedBits != 0:
		return derived
	}
	return fullPage
}

// contents is what a walk through the directories of a file finds.
type contents struct {
	*file
	// chain is every directory that the header leads to, and frames are those of
	// the pages that can be frames, which may be sub-directories.
	chain, frames    storage.Runs
	full, thumbnails picture.Sizes
	// otherSizes, masks and nested count the pictures that are left out.
	otherSizes, masks, nested int
	// cut is the number of pages at the end whose pixels are missing.
	cut int
	// surplus is the number of pages that there is room for after those counted.
	surplus int64
	// tags is nil unless each frame carries its number and time. untagged is then
	// the number of the page that broke them off, if any.
	tags     *picture.Tags
	untagged int
	// broken is the reason why the rest of the file cannot be read.
	broken error
	// room is the number of bytes of directories that may still be read.
	room int64
}

// walk follows the chain of directories, reading the pages' tags if asked to.
func (t *file) walk(ctx context.Context, tagged bool) (*contents, error) {
	c, looped := t.walkUpTo(ctx, math.MaxInt, tagged)
	if looped {
		c, _ = t.walkUpTo(ctx, distinct(&c.chain), tagged)
		c.broken = storage.Damaged("its pages overlap or form a loop")
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	pages := &c.full
	if pages.Len() == 0 && !t.isDNG {
		pages = &c.thumbnails
	}
	switch {
	case pages.Len() == 0 && c.broken != nil:
		return nil, c.broken
	case pages.Len() == 0:
		return nil, storage.Unsupported("this file holds only previews or masks")
	}
	main, isFirst := pages.Main(t.isSound)
	c.frames, c.otherSizes = main.Offsets, pages.Len()-main.Offsets.Len()
	if !isFirst || pages != &c.full {
		c.tags = nil
	}
	c.dropCutPages()
	return c, nil
}

func (t *file) walkUpTo(ctx context.Context, most int, tagged bool) (c *contents, looped bool) {
	// A loop is walked up to three times. More than that, and directories overlap.
	c = &contents{file: t, room: 3 * t.Size}
	if tagged {
		c.tags = new(picture.Tags)
	}
	var loop loopDetector
	d := &directory{file: t, chain: storage.NewWindow(t.File), values: storage.NewWindow(t.File), next: t.first}
	for d.next != 0 && c.chain.Len() < most && ctx.Err() == nil {
		if c.room < 0 || loop.repeats(d.next) {
			return c, true
		}
		c.broken = d.load(d.next)
		if c.broken != nil {
			break
		}
		c.chain.Add(d.offset)
		c.add(d)
	}
	return c, false
}

// add lists the picture of a directory in the chain, and those below it. One of
// these takes the place of a thumbnail, as in DNG.
func (c *contents) add(d *directory) {
	hasPage := c.addPicture(d, false)
	if !d.has(tagSubIFDs) {
		return
	}
	sub := &directory{file: c.file, chain: d.values, values: d.values}
	for _, offset := range d.list(tagSubIFDs, maxSubIFDs) {
		if c.room >= 0 && sub.load(offset) == nil {
			hasPage = c.addPicture(sub, hasPage) || hasPage
		}
	}
}

func (c *contents) addPicture(d *directory, belowPage bool) (isPage bool) {
	c.room -= int64(len(d.entries))
	width, height := d.value(tagWidth, 0), d.value(tagHeight, 0)
	switch role := d.role(); {
	case role == mask:
		c.masks++
	case role == thumbnail:
		c.thumbnails.Add(width, height, d.offset)
	case belowPage || role == derived:
		c.nested++
	default:
		asFirst := c.full.Add(width, height, d.offset)
		if asFirst && c.tags != nil {
			c.addTag(d)
		}
		return true
	}
	return false
}

func (c *contents) addTag(d *directory) {
	if tag, ok := frametag.Parse(d.text(tagDescription)); !ok || !c.tags.Add(tag) {
		c.tags, c.untagged = nil, c.tags.Len()+1
	}
}

// isSound reports whether the file holds all of a page, though perhaps in a form
// that cannot be read.
func (t *file) isSound(offset int64) bool {
	_, err := t.pageAt(offset)
	return err == nil || errors.Is(err, frame.ErrUnsupported)
}

// dropCutPages forgets the last pages while their pixels are missing. The first
// one stays, to say what is wrong with it.
func (c *contents) dropCutPages() {
	damage := func(index int) error {
		if _, err := c.pageAt(c.frames.At(index)); errors.Is(err, frame.ErrDamaged) {
			return err
		}
		return nil
	}
	kept := storage.Held(c.frames.Len(), func(index int) bool { return index > 0 && damage(index) != nil })
	if kept < c.frames.Len() {
		c.broken = damage(kept)
		c.cut = c.frames.Len() - kept
		c.frames.Truncate(kept)
	}
}

// wholePages returns the number of directories in the chain before the file is cut.
func (c *contents) wholePages() int { return c.chain.Len() - c.cut }

// extras returns the number of pictures that are neither frames nor thumbnails.
func (c *contents) extras() int { return c.otherSizes + c.masks + c.nested }

// tellOfExtras tells of the pictures that are no frames.
func (c *contents) tellOfExtras(info *storage.Facts) {
	picture.OmitOtherSizes(info, c.otherSizes)
	c.tellOfHidden(info)
}

// tellOfHidden tells of the pictures that are not even pages.
func (c *contents) tellOfHidden(info *storage.Facts) {
	if c.masks > 0 {
		info.Omit(units.Count(c.masks, "transparency mask"), "")
	}
	if c.nested > 0 {
		info.Omit(units.Count(c.nested, "picture")+" in sub-directories", "save them as pages")
	}
	if c.full.Len() == 0 {
		info.Warn("every page is marked as a reduced copy of another picture, which is not in this file")
	}
	info.NoteIf(c.full.Len() > 0 && c.thumbnails.Len() > 0, "Thumbnails", "%d, not shown", c.thumbnails.Len())
}

// distinct returns the number of offsets before the first that is met again.
func distinct(offsets *storage.Runs) int {
	seen := make(map[int64]bool)
	for i := range offsets.Len() {
		if seen[offsets.At(i)] {
			return i
		}
		seen[offsets.At(i)] = true
	}
	return offsets.Len()
}

// A loopDetector applies Brent's method, which needs no list of what was seen.
type loopDetector struct {
	mark  int64
	steps int
}

func (l *loopDetector) repeats(offset int64) bool {
	if offset == l.mark {
		return true
	}
	l.steps++
	if l.steps&(l.steps-1) == 0 {
		l.mark = offset
	}
	return false
}
