package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "example.org/jlx"

// layers lists the rooms from the bottom up. A package imports from its own
// room and from lower layers only.
var layers = [][]string{
	{"frame", "internal/cpu", "internal/pace", "internal/printable", "internal/launch", "internal/progress", "internal/atomicfile", "internal/ffmpeg", "internal/reference"},
	{"internal/relabel", "internal/spare"},
	{"internal/units", "internal/selection", "internal/version", "internal/fixture", "internal/frametag", "internal/packing", "internal/bayer", "internal/settings", "internal/measure/marks"},
	{"codec", "bench/peers", "internal/camerafile"},
	{"internal/blockfile"},
	{"internal/jlx1", "internal/jlx2"},
	{"container", "internal/generate", "scheduler", "internal/render"},
	{"internal/input", "internal/filter", "player", "internal/speed", "internal/compare"},
	{"internal/recipe"},
	{"internal/export", "internal/measure", "internal/archive", "internal/viewer", "internal/windowtest"},
	{"app"},
	{"internal/cli"},
	{"", "bench", "packaging", "e2e", "examples"},
}

// roomOf returns the most specific room that holds a package, and its layer.
func roomOf(pkg string) (room string, layer int) {
	layer = -1
	for l, rooms := range layers {
		for _, r := range rooms {
			path := strings.TrimSuffix(module+"/"+r, "/")
			if (pkg == path || r != "" && strings.HasPrefix(pkg, path+"/")) && len(r) >= len(room) {
				room, layer = r, l
			}
		}
	}
	return room, layer
}

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	out, err := exec.Command("go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestImportsPointDownwards(t *testing.T) {
	for _, line := range goList(t, "-tags", "peers", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		names := strings.Fields(line)
		room, layer := roomOf(names[0])
		if layer < 0 {
			t.Errorf("%s is in no layer", names[0])
			continue
		}
		for _, imported := range names[1:] {
			if other, l := roomOf(imported); l >= layer && other != room {
				t.Errorf("%s imports %s, which is not below it", names[0], imported)
			}
			if strings.HasPrefix(imported, "fyne.io/") && room != "app" {
				t.Errorf("%s imports %s, but only the window knows Fyne", names[0], imported)
			}
		}
	}
}

func TestNoguiProgramNeedsNoFyneAndNoTestCode(t *testing.T) {
	deps := goList(t, "-tags", "nogui", "-deps", ".")
	if !slices.Contains(deps, module+"/internal/cli") {
		t.Fatalf("unexpected listing: %v", deps)
	}
	for _, dep := range deps {
		if strings.HasPrefix(dep, "fyne.io/") || dep == "testing" {
			t.Errorf("the program imports %s", dep)
		}
	}
}
