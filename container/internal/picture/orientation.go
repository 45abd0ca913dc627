package picture

import (
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/format/packing"
)

// An Orientation says how a stored picture becomes upright, by the codes that
// TIFF and Exif share. Any other code leaves it as it is.
type Orientation int

var orientations = map[Orientation]struct {
	flipV, flipH, transpose bool
	words                   string
}{
	2: {false, true, false, "mirrored left to right"},
	3: {true, true, false, "turned by 180°"},
	4: {true, false, false, "mirrored top to bottom"},
	5: {false, false, true, "transposed"},
	6: {true, false, true, "turned 90° clockwise"},
	7: {true, true, true, "transposed, and turned by 180°"},
	8: {false, true, true, "turned 90° anticlockwise"},
}

// Turns reports whether the upright picture differs from the stored one.
func (o Orientation) Turns() bool { return o >= 2 && o <= 8 }

// turn adds the orientation to a packing that has no flips of its own.
func (o Orientation) turn(p packing.Packing) packing.Packing {
	if o.Turns() {
		steps := orientations[o]
		p.FlipV, p.FlipH, p.Transpose = steps.flipV, steps.flipH, steps.transpose
	}
	return p
}

func (o Orientation) describe(info *storage.Facts) {
	info.NoteIf(o.Turns(), "Orientation", "%s, as the file asks", orientations[o].words)
}
