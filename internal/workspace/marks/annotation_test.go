package marks

import (
	"encoding/json"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

func TestSpanIsWrittenAsItIsRead(t *testing.T) {
	for text, want := range map[string]string{"-3:2": "..xxxxxx...", "0:": ".....xxxxxx", ":-4": "xx.........", ":": "xxxxxxxxxxx", "1:1": "......x...."} {
		var s Span
		err := s.UnmarshalText([]byte(text))
		got := []byte("...........")
		for i := range got {
			if s.Has(frame.Number(i - 5)) {
				got[i] = 'x'
			}
		}
		if err != nil || string(got) != want || s.String() != text {
			t.Errorf("%q is read as %v, which has %s: %v", text, s, got, err)
		}
	}
}

func TestMovingOneEndOfASpanPastTheOtherOpensThat(t *testing.T) {
	s := Span{BoundAt(3), BoundAt(8)}
	for want, got := range map[string]Span{"8:8": s.From(BoundAt(8)), "9:": s.From(BoundAt(9)), ":2": s.Until(BoundAt(2))} {
		if got.String() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

func TestWrongAnnotationIsRefusedByItsField(t *testing.T) {
	for fields, want := range map[string]string{
		`"figure": "line"`:                    "",
		`"figure": "star"`:                    "annotations[0].figure",
		`"figure": "text", "text": " "`:       "annotations[0].text",
		`"figure": "box", "colour": "red"`:    "annotations[0].colour",
		`"figure": "box", "size": 400`:        "annotations[0].size",
		`"figure": "box", "frames": "9:1"`:    "annotations[0].frames",
		`"figure": "box", "frames": "a:b"`:    `"a" is no frame`,
		`"figure": "box", "track": "None"`:    "annotations[0].track",
		`"figure": "box", "to": {"x": 1e300}`: "annotations[0].to",
		`"figure": "box"}, {"name": "A"`:      "annotations[1].name",
	} {
		var s Set
		err := json.Unmarshal([]byte(`{"annotations": [{"name": "A", `+fields+`}]}`), &s)
		if err == nil {
			err = s.validateAnnotations()
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", fields, err, want)
		}
	}
}

func TestAnnotationOutlivesTheRenamingAndDeletingOfItsTrack(t *testing.T) {
	s := Set{Tracks: []Track{{Name: "Old", Fixes: []Fix{{Spot: Spot{4, Point{X: 7, Y: 9}}}}}}}
	s.Annotate(Annotation{Figure: FigureArrow, Track: "Old", Anchor: Point{X: 2, Y: 2}})
	s.Rename("Old", "New")
	if step, found := s.Shift(s.Annotations[0], 4, ""); !found || step != (Point{X: 5, Y: 7}) {
		t.Errorf("after the renaming it is moved by %v, %v", step, found)
	}
	s.Remove("New")
	if step, found := s.Shift(s.Annotations[0], 4, ""); !found || step != (Point{}) || s.validateAnnotations() != nil {
		t.Errorf("after the deleting it is moved by %v, %v", step, found)
	}
}
