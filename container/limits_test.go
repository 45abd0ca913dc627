package container_test

import (
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
)

func TestPhotronHeaderPastALimitIsRefusedAndNotReadInPart(t *testing.T) {
	const (
		cih  = "#Camera Information Header\nImage Width : 8\nImage Height : 4\nColor Bit : 8\nTotal Frame : 1\n@Start Frame : -7\n"
		cihx = "<cih><imageDataInfo><resolution><width>8</width><height>4</height></resolution><colorInfo><bit>8</bit></colorInfo></imageDataInfo>" +
			"@<frameInfo><totalFrame>1</totalFrame><startFrame>-7</startFrame></frameInfo></cih>"
	)
	for name, c := range map[string]struct{ header, filler string }{
		"lines":      {cih, strings.Repeat("a : 1\n", 20_000)},
		"blank":      {cih, strings.Repeat("\n", 1<<20)},
		"elements":   {cihx, strings.Repeat("<a>1</a>", 20_000)},
		"attributes": {cihx, "<a " + strings.Repeat("b ", 1<<20) + "/>"},
		"path":       {cihx, strings.Repeat("<"+strings.Repeat("n", 100)+">", 6)},
	} {
		_, err := container.Open(write(t, temp(t, name), []byte(strings.Replace(c.header, "@", c.filler, 1))))
		wantError(t, err, frame.ErrUnsupported, "past the limit")
	}
	long := strings.Replace(cihx, "@", strings.Repeat("<a>1</a>", 10_000), 1) + string(make([]byte, 2<<20))
	equal(t, "first frame below the limits", open(t, write(t, temp(t, "long"), []byte(long))).Info().Number(0), -7)
}

func TestRefusalNamesTheFileOnceAndTheLimit(t *testing.T) {
	for _, c := range []struct{ data, words string }{
		{"II*\x00\x08\x00\x00\x00\x01\x10", "4097 tags, past the limit"},
		{"P5 23000 23000 255\n.", "too small"},
	} {
		_, err := container.Open(write(t, temp(t, "shot.dat"), []byte(c.data)))
		wantError(t, err, frame.ErrDamaged, c.words)
		equal(t, "times named", strings.Count(err.Error(), "shot.dat"), 1)
	}
}
