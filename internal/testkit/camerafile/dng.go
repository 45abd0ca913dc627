package camerafile

import (
	"cmp"
	"maps"

	"example.org/jlx/frame"
)

// A DNG says how a picture is stored in one.
type DNG struct {
	// JPEG gives the predictor, components and restarts of lossless compression. Its zero
	// value stands for none, in one strip.
	JPEG LosslessJPEG
	// TileWidth is 0 for strips. Rows is the height of a tile or a strip; 0 means all.
	TileWidth, Rows int
	// Paired codes two rows as one, as Blackmagic's cameras do.
	Paired bool
	// Tags are more tags, or other values for the usual ones.
	Tags Tags
}

// Page returns the directory of a picture.
func (d DNG) Page(f *frame.Frame) Page {
	page := PageOf(f, Tags{254: 0, 262: 34892, 50706: []byte{1, 4, 0, 0}, 50708: "Made up"})
	if f.Pixel.IsBayer() {
		x, y := f.Pixel.Red()
		pattern := []byte{1, 1, 1, 1}
		pattern[2*y+x], pattern[3-2*y-x] = 0, 2
		maps.Copy(page.Tags, Tags{262: 32803, 33421: []int{2, 2}, 33422: pattern})
	}
	if d.JPEG.Predictor != 0 {
		d.compress(&page, f)
	}
	maps.Copy(page.Tags, d.Tags)
	return page
}

// Bytes returns a file of one picture.
func (d DNG) Bytes(f *frame.Frame) []byte {
	data, _ := Pages{d.Page(f)}.Bytes()
	return data
}

func (d DNG) compress(page *Page, f *frame.Frame) {
	width, rows := cmp.Or(d.TileWidth, f.Width), cmp.Or(d.Rows, f.Height)
	page.Strip, page.Tags[259], page.Tags[278] = nil, 7, rows
	if d.TileWidth > 0 {
		delete(page.Tags, 278)
		page.Tags[322], page.Tags[323] = width, rows
	}
	j := d.JPEG
	j.Components, j.Precision = cmp.Or(j.Components, f.Channels()), f.Bits
	j.Width = width * f.Channels() / j.Components << flag(d.Paired)
	for top := 0; top < f.Height; top += rows {
		for left := 0; left < f.Width; left += width {
			var samples []uint16
			for y := top; y < top+rows && (y < f.Height || d.TileWidth > 0); y++ {
				for i := range width * f.Channels() {
					samples = append(samples, f.Sample(min(left+i/f.Channels(), f.Width-1), min(y, f.Height-1), i%f.Channels()))
				}
			}
			page.Chunks = append(page.Chunks, j.Encode(samples))
		}
	}
}
