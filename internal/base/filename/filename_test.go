package filename

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"testing"
)

func TestNamesThatWindowsForbidsAreFoundAndMended(t *testing.T) {
	for name, want := range map[string]string{
		"shot.cine": "shot.cine", "Schuß 弾 [1].cine": "Schuß 弾 [1].cine", ".hidden": ".hidden", "console.csv": "console.csv", "com10": "com10",
		"nul": "_nul", "Aux.cine": "_Aux.cine", "CON .tar.gz": "_CON .tar.gz", "com1.png": "_com1.png", "LPT²": "_LPT²", "conout$": "_conout$",
		"12:30:01.cine": "12_30_01.cine", `<a>"b"|?*`: "_a__b____", "a\tb": "a_b", "shot.": "shot._", "shot ": "shot _",
	} {
		got := fitForWindows(name)
		if got != want || checkForWindows(got) != nil || (checkForWindows(name) == nil) != (name == want) {
			t.Errorf("%q becomes %q, want %q; its fault is %v", name, got, want, checkForWindows(name))
		}
	}
}

func TestOnlyWindowsRefusesPaths(t *testing.T) {
	for path, forbidden := range map[string]bool{
		`C:\day 1\..\shot.png`: false, `C:shot.png`: false, `\\lab\day\shot.png`: false, `\\?\C:\day\shot.png`: false, `./out/`: false,
		`C:\aux\shot.png`: true, `out/nul.png`: true, `shot.cine:stream`: true, `day.\shot.png`: true,
	} {
		if err := Check(path); (err != nil) != (forbidden && onWindows) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestWildcardsOfWindows(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		matches       bool
	}{
		{"*.cine", "SHOT.CINE", true}, {"Ä?.Cine", "ä1.cine", true}, {"take[1]*", "take[1].cine", true},
		{"take[1]*", "take1.cine", false}, {"*.cin", "shot.cine", false},
	} {
		if matches, err := path.Match(patternForWindows(c.pattern), c.name); err != nil || matches != c.matches {
			t.Errorf("%+v: %v, %v", c, matches, err)
		}
	}
}

func TestGlobTakesAnExistingFolderLiterally(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "day [1]")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"a1.png", "a2.png", "a3.PNG"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	lower := []string{"a1.png", "a2.png"}
	if onWindows {
		lower = append(lower, "a3.PNG")
	}
	for pattern, want := range map[string][]string{"*.png": lower, "a[2-3].*": {"a2.png", "a3.PNG"}, "b*": nil, "a[": nil} {
		if dir, names := Glob(filepath.Join(folder, pattern)); dir != folder || !slices.Equal(names, want) {
			t.Errorf("%s matches %q in %s", pattern, names, dir)
		}
	}
}
