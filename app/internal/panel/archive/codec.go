//go:build !nogui

package archive

import (
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/codec"
)

var convertCodecNotes = map[codec.Name]string{
	codec.Fast:  "The quickest to write and to play.",
	codec.Small: "The smallest, but much slower to write and to play.",
	codec.LX2:   "Simple, for 8 bits only. Larger than fast.",
	codec.JLX:   "For 8-bit grey only. A JLX1 file has no frame numbers, times, metadata or checksums.",
}

// A convertCodec chooses a codec, and says what it is good for.
type convertCodec struct {
	choice *ui.Select
	note   *ui.Paragraph
}

// newConvertCodec starts with the first of the names. Changed may be nil.
func newConvertCodec(names []codec.Name, changed func()) *convertCodec {
	c := &convertCodec{note: ui.Note(convertCodecNotes[names[0]])}
	options := make([]string, len(names))
	for i, name := range names {
		options[i] = string(name)
	}
	c.choice = ui.NewSelect(options, func(string) {
		c.note.SetText(convertCodecNotes[c.name()])
		if changed != nil {
			changed()
		}
	})
	return c
}

func (c *convertCodec) name() codec.Name { return codec.Name(c.choice.Selected()) }
