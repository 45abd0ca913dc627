package frametag

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// A Pattern names the files of a sequence by the camera's frame numbers, as
// printf does: frame_%05d.png gives frame_-5417.png, frame_-0001.png and
// frame_00000.png.
type Pattern struct {
	Prefix, Suffix string
	// Width is the least number of characters in a number, its sign included.
	Width int
}

var numberVerb = regexp.MustCompile(`%%|%d\pL|%(0?[1-9]?|0?1\d)d`)

// ParsePattern finds %d or the likes of %05d in a file's name, and reports false
// if there is none. In a pattern %% is one percent sign, and any other percent
// sign is itself, as in 50%duty.png.
func ParsePattern(name string) (Pattern, bool) {
	var p Pattern
	found := false
	for _, at := range numberVerb.FindAllStringSubmatchIndex(name, -1) {
		if at[2] >= 0 {
			p.Width, _ = strconv.Atoi(name[at[2]:at[3]])
			p.Prefix = strings.ReplaceAll(name[:at[0]], "%%", "%")
			p.Suffix = strings.ReplaceAll(name[at[1]:], "%%", "%")
			found = true
		}
	}
	return p, found
}

// Name returns the name of the file that holds frame n.
func (p Pattern) Name(n frame.Number) string {
	return fmt.Sprintf("%s%0*d%s", p.Prefix, p.Width, n, p.Suffix)
}

// Number returns the frame whose file has this name, if there is one.
func (p Pattern) Number(name string) (frame.Number, bool) {
	n, err := whole[frame.Number](strings.TrimSuffix(strings.TrimPrefix(name, p.Prefix), p.Suffix), 48)
	return n, err == nil && p.Name(n) == name
}
