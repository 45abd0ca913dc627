package guess

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/blockfile"
)

const (
	// wholeGroups is a number of bytes that ends a pixel in every form.
	wholeGroups = 30
	// A part has a few rows of the widest picture.
	partSize  = 8000 * wholeGroups
	partCount = 8
	leastSize = 1024
)

// A part is a piece of the file that begins with a pixel, whatever the form.
type part struct {
	offset int64
	data   []byte
}

// readParts spreads them over the file, since a recording may be dark at its start.
func readParts(f blockfile.File) (parts []part, err error) {
	if f.Size < leastSize {
		return nil, nil
	}
	count := min(partCount, (f.Size+partSize-1)/partSize)
	size := min(partSize, f.Size/count/wholeGroups*wholeGroups)
	for i := range count {
		p := part{f.Size / count / wholeGroups * wholeGroups * i, make([]byte, size)}
		if err := f.Fill(p.data, p.offset); err != nil {
			return nil, err
		}
		parts = append(parts, p)
	}
	return parts, nil
}

// unpack returns the whole samples in data. The form's size and pixel do not matter.
func unpack(data []byte, form bare.Spec) []uint16 {
	form.Width, form.Height, form.Pixel = 1, 1, frame.Grey
	l, p, _ := form.Resolve()
	l.Width = len(data) * 8 / p.Depth
	if p.Depth == 8 {
		samples := make([]uint16, len(data))
		for i, b := range data {
			samples[i] = uint16(b)
		}
		return samples
	}
	f := frame.New(l)
	p.Unpack(f, data)
	return f.Pix16()
}

// pixelBits returns the room that one takes in the file.
func pixelBits(form bare.Spec) int {
	form.Width, form.Height = 1, 1
	l, p, _ := form.Resolve()
	return p.Depth * l.Channels()
}

// levels returns a sample for each pixel: of RGB, the green one.
func levels(data []byte, form bare.Spec) []uint16 {
	samples := unpack(data, form)
	if form.Pixel != frame.RGB {
		return samples
	}
	for i := range len(samples) / 3 {
		samples[i] = samples[3*i+1]
	}
	return samples[:len(samples)/3]
}

// A run is the levels of pixels that follow each other in the file.
type run struct {
	// first counts the pixels before it.
	first  int64
	levels []uint16
}

func unpackParts(parts []part, form bare.Spec) (runs []run) {
	for _, p := range parts {
		runs = append(runs, run{p.offset * 8 / int64(pixelBits(form)), levels(p.data, form)})
	}
	return runs
}

func distance(a, b uint16) int { return int(max(a, b) - min(a, b)) }
