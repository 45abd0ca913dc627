//go:build !nogui

package archive

import (
	"fmt"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/codec"
	"example.org/jlx/internal/archive"
)

var convertCodecNotes = map[codec.Name]string{
	codec.Fast:  "The quickest to write and to play.",
	codec.Small: "The smallest, but much slower to write and to play.",
	codec.LX2:   "Simple, for 8 bits only. Larger than fast.",
	codec.JLX:   "For 8-bit grey only. A JLX1 file has no frame numbers, times, metadata or checksums.",
}

// parities are the shares of repair data on offer, in percent.
var parities = []float64{archive.DefaultParity, 5, 10, 0}

// A convertCodec chooses a codec and the repair data, and says what the codec is good for.
type convertCodec struct {
	choice, repair *ui.Select
	note           *ui.Paragraph
}

// newConvertCodec starts with the first of the names. Changed may be nil.
func newConvertCodec(names []codec.Name, changed func()) *convertCodec {
	c := &convertCodec{note: ui.Note(convertCodecNotes[names[0]])}
	options := make([]string, len(names))
	for i, name := range names {
		options[i] = string(name)
	}
	var shares []string
	for _, percent := range parities {
		shares = append(shares, fmt.Sprintf("%g%% more, to mend later damage", percent))
	}
	shares[len(shares)-1] = "None"
	c.repair = ui.NewSelect(shares, nil)
	c.choice = ui.NewSelect(options, func(string) {
		c.repair.SetEnabled(c.name() != codec.JLX)
		c.note.SetText(convertCodecNotes[c.name()])
		if changed != nil {
			changed()
		}
	})
	return c
}

func (c *convertCodec) name() codec.Name { return codec.Name(c.choice.Selected()) }

// parity is nil for a JLX1 file, which has no place for repair data.
func (c *convertCodec) parity() *float64 {
	if c.name() == codec.JLX {
		return nil
	}
	return new(parities[c.repair.SelectedIndex()])
}
