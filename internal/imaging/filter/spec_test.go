package filter

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

var spellings = map[string][]string{
	"crop=1,2,30,40":             {"1", "2", "30", "40"},
	" Flip= H":                   {"h"},
	"rotate=-0":                  {"0"},
	"magnify=1e2: 137.50,40":     {"100:137.5", "40", ""},
	"despeckle":                  nil,
	"diff":                       {""},
	"diff=−5417":                 {"-5417"},
	"background=-20:":            {"-20:"},
	`flatfield=a=b "1".tif`:      {`a=b "1".tif`, ""},
	`flatfield="a,""b""",-é %d `: {`a,"b"`, "-é %d "},
}

func TestSpecsSurviveJSON(t *testing.T) {
	for text, want := range spellings {
		spec, err := Parse(text)
		if err != nil || !slices.Equal(spec.Values(), want) {
			t.Errorf("%s has the values %q, %v", text, spec.Values(), err)
		}
		var back Spec
		stored, _ := json.Marshal(spec)
		if err := json.Unmarshal(stored, &back); err != nil || back != spec {
			t.Errorf("%s comes back from %s as %v, %v", text, stored, back, err)
		}
	}
}

func TestAWrongSpecNamesTheFieldAndTheValuesAllowed(t *testing.T) {
	for text, want := range map[string]string{
		"blur":             `"blur" is not a filter: use one of crop, rotate`,
		"crop=1,2,3":       "crop=X,Y,W,H: H is missing: use a whole number from 1 to 65535",
		"crop=-1,2,3,4":    `X is "-1": use a whole number from 0`,
		"rotate=nan":       "use a number from -360 to 360",
		"flip=x":           "use one of h, v",
		"magnify=9:3,10":   "the lower first",
		"magnify=3:inf,10": "two frequencies in hertz",
		"magnify=3:9":      "magnify=LO:HI,GAIN[,A:B]: GAIN is missing",
		"mean=4":           `N is "4": use an odd number from 1 to 255`,
		"median=257":       "from 1 to 255",
		"bin=0":            "from 1 to 256",
		"diff=1.5":         `diff[=F]: F is "1.5": use a frame number`,
		"background=9:1":   "the lower first",
		"despeckle=3":      "too many values: write despeckle",
		"flatfield=,d":     "flatfield=FLAT[,DARK]: FLAT is missing",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}

func TestEveryFilterStartsFromItsDefaults(t *testing.T) {
	stream := slices.Repeat(randomClip(layout(120, 90, 8, frame.BayerRGGB), 1, 8), 9).stream(t)
	for _, k := range Kinds {
		if len(k.Fields) > 0 && k.Fields[0].Type == Path {
			continue
		}
		spec, err := k.Spec(k.Defaults(stream.Info())...)
		if err == nil {
			_, err = Apply(t.Context(), stream, Specs{spec}, Options{Lens: wideLens(0.1)})
		}
		if err != nil {
			t.Errorf("%s: %v", k.Name, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		spec, err := Parse(text)
		if err != nil {
			return
		}
		if back, err := Parse(spec.String()); err != nil || back != spec || len(spec.Values()) != len(spec.Kind().Fields) {
			t.Errorf("%q is written %q, which is read as %q, %v", text, spec, back, err)
		}
	})
}
