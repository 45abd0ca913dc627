package remedy

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

var commandLine = regexp.MustCompile(`(^|[^-!<])--([a-z%]|$)|\bjlx (play|info|list|export|convert|verify|recover|restore|record|measure|track|outline|front|calibrate|signal|bench)\b`)

// unseen are files whose texts with flags never reach the window.
var unseen = []string{
	"app/internal/chooser/programs.go",          // the arguments of other programs
	"app/internal/clipboard/clipboard_linux.go", // likewise
	"internal/archive/record.go",                // jlx record has no window
}

// windowTexts returns every string in the packages that the window is built from, by its place.
func windowTexts(t *testing.T) map[token.Position]string {
	const format = `{{if and .Module .Module.Main}}{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}{{end}}`
	files, err := exec.Command("go", "list", "-deps", "-f", format, "example.org/jlx/app").Output()
	if err != nil {
		t.Fatal(err)
	}
	texts, positions := map[token.Position]string{}, token.NewFileSet()
	for name := range strings.Lines(string(files)) {
		name = filepath.ToSlash(strings.TrimSpace(name))
		if strings.Contains(name, "/base/remedy/") || slices.ContainsFunc(unseen, func(end string) bool { return strings.HasSuffix(name, end) }) {
			continue
		}
		file, err := parser.ParseFile(positions, name, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if literal, is := node.(*ast.BasicLit); is && literal.Kind == token.STRING {
				texts[positions.Position(literal.Pos())], _ = strconv.Unquote(literal.Value)
			}
		}
	}
	return texts
}

func TestNoMessageTellsTheWindowsUserToTypeAFlag(t *testing.T) {
	fixture.SkipUnderRace(t)
	var all []string
	for place, text := range windowTexts(t) {
		for _, order := range []string{"big", "little"} {
			all = append(all, strings.Replace(text, "--byte-order %s", "--byte-order "+order, 1))
		}
		if shown := Text(all[len(all)-1]); commandLine.MatchString(shown) {
			t.Errorf("%v: %q needs a phrase in remedy.go, or other words", place, shown)
		}
	}
	for _, p := range phrases() {
		if !slices.ContainsFunc(all, p.command.MatchString) {
			t.Errorf("no message says %q any more", p.command)
		}
	}
}

func TestOnlyTheProgramsOwnWordsChange(t *testing.T) {
	for _, c := range []struct {
		message, want string
		remedy        Remedy
	}{
		{"run --fps 2.cine: a note on --series and jlx recover", "run --fps 2.cine: a note on --series and jlx recover", None},
		{"a --fps.tif: this is series 1, and --series chooses among 0 to 12", "a --fps.tif: this is series 1, and the Info panel chooses among 0 to 12", NextSeries},
		{"$1 --size.raw: it has 3 bytes; check --size, --bits and --packing", "$1 --size.raw: it has 3 bytes; check the width, height, bits and packing", RawLayout},
		{"odd; --byte-order little overrides this", "odd; Read otherwise, in the Edit menu, overrides this", LowByteFirst},
	} {
		if text, remedy := ForWindow(c.message); text != c.want || remedy != c.remedy {
			t.Errorf("%q gives %q and remedy %d", c.message, text, remedy)
		}
	}
}
