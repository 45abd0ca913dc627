package tiff

import (
	"fmt"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// A line is the pages of a file that are one series: first, and every stride-th after it.
type line struct{ first, stride int }

func (l line) page(index int) int { return l.first + index*l.stride }

// held returns the number of the line's frames among so many pages.
func (l line) held(pages int64) int64 {
	return max(pages-int64(l.first)+int64(l.stride)-1, 0) / int64(l.stride)
}

func (l line) File(int) int          { return 0 }
func (l line) Name(index int) string { return fmt.Sprint("page ", l.page(index)+1) }

// chained is frames that each have a directory.
type chained struct {
	line
	file        *file
	directories storage.Runs
}

func (c *chained) Picture(f *storage.File, index int) (*picture.Picture, error) {
	return c.file.through(f).pictureAt(c.directories.At(c.page(index)))
}

func (t *file) pictureAt(offset int64) (*picture.Picture, error) {
	d, err := t.directoryAt(offset)
	if err != nil {
		return nil, err
	}
	p, err := d.page()
	if err != nil {
		return nil, err
	}
	return d.stamped(p.picture()), nil
}

// backToBack is frames that follow the first page's pixels, and need no directory.
type backToBack struct {
	line
	model *page
}

func (b *backToBack) Picture(f *storage.File, index int) (*picture.Picture, error) {
	p := *b.model
	p.file = p.through(f)
	p.offsets = []int64{p.offsets[0] + int64(b.page(index))*p.storedSize()}
	return p.picture(), nil
}

// roomForPages returns the number of pages like p that fit back to back from it.
func (p *page) roomForPages() int64 {
	if !p.isOneBlock() {
		return 0
	}
	return (p.file.Size - p.offsets[0]) / p.storedSize()
}

// scattered is frames that lie anywhere in several files.
type scattered struct {
	files []*file
	// in, directories and numbers give each frame's file, its directory there, and
	// the number of that page from 0.
	in, directories, numbers storage.Runs
}

// add appends a frame. A file joins those of the stack with its first frame.
func (s *scattered) add(t *file, place map[*file]int, directory int64, number int) {
	if _, known := place[t]; !known {
		place[t] = len(s.files)
		s.files = append(s.files, t)
	}
	s.in.Add(int64(place[t]))
	s.directories.Add(directory)
	s.numbers.Add(int64(number))
}

func (s *scattered) File(index int) int    { return int(s.in.At(index)) }
func (s *scattered) Name(index int) string { return fmt.Sprint("page ", s.numbers.At(index)+1) }

func (s *scattered) Picture(f *storage.File, index int) (*picture.Picture, error) {
	return s.files[s.File(index)].through(f).pictureAt(s.directories.At(index))
}
