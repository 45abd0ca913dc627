package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWildcardsAreExpandedInInputsOnly(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("frames", 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range strings.Fields("s10.cine s9.cine ._s9.cine a.jlx lens.json frames/f1.png frames/f2.png frames/notes.txt") {
		writeFile(t, name, nil)
	}
	for typed, want := range map[string]string{
		`convert *.cine out"`:        "s9.cine s10.cine out/",
		"convert *.cine *.jlx":       "s9.cine s10.cine *.jlx",
		"export s?.cine *.jlx *.gif": "s9.cine a.jlx *.gif",
		"restore *.jlx *.cine":       "a.jlx *.cine",
		"recover *.jlx *.jlx":        "a.jlx *.jlx",
		"calibrate *.jlx *.json":     "a.jlx *.json",
		"record *.jlx":               "*.jlx",
		"verify *.jlx *.cine":        "a.jlx s9.cine s10.cine",
		"play *.cine":                "s9.cine s10.cine",
		"info *.mraw":                "*.mraw",
		"info frames/*.png":          "frames/*.png",
		"info frames/*":              "frames/*",
		"info gen:demo":              "gen:demo",
		"info *.cine":                "*.cine matches 2 names",
	} {
		c, args, err := Command().Find(strings.Fields(typed))
		if err != nil {
			t.Fatal(err)
		}
		expanded, err := expandedArguments(c, args)
		got := filepath.ToSlash(strings.Join(expanded, " "))
		if err != nil {
			got, _, _ = strings.Cut(err.Error(), ", which is too many")
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", typed, got, want)
		}
	}
}
