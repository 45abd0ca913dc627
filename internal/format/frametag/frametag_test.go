package frametag

import (
	"os"
	"testing"

	"example.org/jlx/frame"
)

var sample = Tag{
	Number: -5417, Time: -601666190000, Timed: true, Exposure: 20 * frame.Microsecond, Rate: 9003.33,
	Stamped: true, Triggered: true, Bits: 12, Pixel: frame.BayerGBRG, RedGain: 1.5, BlueGain: 2.25,
}

func TestGoldenTagReadsAndWrites(t *testing.T) {
	golden, err := os.ReadFile("testdata/tag-v1.txt")
	if err != nil {
		t.Fatal(err)
	}
	if got, ok := Parse("ImageJ=1.11a\nimages=3\n" + string(golden) + "\x00"); !ok || got != sample {
		t.Errorf("read %+v, %v", got, ok)
	}
	if sample.String() != string(golden) {
		t.Errorf("wrote %s", sample)
	}
}

func TestForeignTextIsNoTag(t *testing.T) {
	for _, text := range []string{"", "ImageJ=1.53\n", "jlx=2\njlx_frame=1", "jlx=1\n", "jlx=1\njlx_frame=x", "jlx=1\njlx_frame=1\njlx_fps=NaN"} {
		if tag, ok := Parse(text); ok {
			t.Errorf("%q gave %+v", text, tag)
		}
	}
}

func TestTagOnOtherSamplesChangesNothing(t *testing.T) {
	for stored, want := range map[frame.Layout]frame.Layout{
		{Width: 2, Height: 2, Bits: 16, Pixel: frame.Grey}: {Width: 2, Height: 2, Bits: 12, Pixel: frame.BayerGBRG},
		{Width: 2, Height: 2, Bits: 8, Pixel: frame.Grey}:  {Width: 2, Height: 2, Bits: 8, Pixel: frame.Grey},
		{Width: 2, Height: 2, Bits: 16, Pixel: frame.RGB}:  {Width: 2, Height: 2, Bits: 16, Pixel: frame.RGB},
	} {
		if got := sample.Layout(stored); got != want {
			t.Errorf("%v became %v", stored, got)
		}
	}
}

func TestPatternNamesFramesAsPrintfDoes(t *testing.T) {
	for _, c := range []struct {
		pattern string
		number  frame.Number
		want    string
	}{
		{"f_%05d.png", -1, "f_-0001.png"},
		{"f_%05d.png", 123456, "f_123456.png"},
		{"%d.png", 7, "7.png"},
		{"50% duty_%03d.png", 7, "50% duty_007.png"},
		{"50%duty_%03d.png", 7, "50%duty_007.png"},
		{"100%%_%d.png", -7, "100%_-7.png"},
	} {
		p, ok := ParsePattern(c.pattern)
		if n, back := p.Number(c.want); !ok || p.Name(c.number) != c.want || !back || n != c.number {
			t.Errorf("%s: %s, and back %d", c.pattern, p.Name(c.number), n)
		}
	}
	for _, name := range []string{"100%.png", "a%%d.png", "a%s.png", "50%duty.png"} {
		if _, ok := ParsePattern(name); ok {
			t.Errorf("%s is no pattern", name)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample.String())
	f.Add("\x89PNG\r\n\x1a\n\x00\x00\x00\x15tEXtJLX\x00jlx=1\njlx_frame=1....")
	f.Fuzz(func(t *testing.T, text string) {
		tag, ok := FromPNG([]byte(text))
		if !ok {
			tag, ok = Parse(text)
		}
		if again, _ := Parse(tag.String()); ok && (again.Number != tag.Number || again.Time != tag.Time) {
			t.Errorf("%+v came back as %+v", tag, again)
		}
	})
}
