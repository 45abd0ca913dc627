package recipe

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/internal/workspace/marks"
)

const twoFixes = `[{"frame":-3,"x":1.5e1,"y":-0.25,"quality":1,"manual":true},{"frame":7,"x":2,"y":3,"quality":0.5}]`

func TestQuickReaderTakesTheViewersSpellingsAndNoMistake(t *testing.T) {
	var want []marks.Fix
	check(t, json.Unmarshal([]byte(twoFixes), &want))
	compact, _ := json.Marshal(want)
	indented, _ := json.MarshalIndent(want, "\r", "\t")
	for _, text := range []string{twoFixes, string(compact), string(indented)} {
		if got, ok := parseFixes([]byte(": " + text + "}")); !ok || !slices.Equal(got, want) {
			t.Errorf("%s gives %v", text, got)
		}
	}
	for _, wrong := range [][2]string{{"-3", "+3"}, {"-3", "3.5"}, {"-3", "03"}, {"0.5", ".5"}, {"0.5", "Inf"}, {"0.5", "1e999"}, {"}]", "},]"}, {"}]", "}"}, {"true", "truer"}} {
		if _, ok := parseFixes([]byte(":" + strings.Replace(twoFixes, wrong[0], wrong[1], 1))); ok {
			t.Errorf("%s is taken", wrong[1])
		}
	}
}

func FuzzQuickReaderAgreesWithTheStrictOne(f *testing.F) {
	f.Add([]byte(twoFixes))
	f.Fuzz(func(t *testing.T, text []byte) {
		quick, ok := parseFixes(append([]byte(":"), text...))
		// No colon comes before this list, so it is read the slow way.
		var strict []marks.Fix
		d := strictDecoder{Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, members: map[reflect.Type]members{}}
		if err := d.value(reflect.ValueOf(&strict).Elem()); ok && (err != nil || !slices.Equal(quick, strict)) {
			t.Errorf("%v and %v (%v)", quick, strict, err)
		}
	})
}
