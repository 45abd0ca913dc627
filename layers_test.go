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
	{"frame", "internal/base/cpu", "internal/base/pace", "internal/base/printable", "internal/base/launch", "internal/base/progress", "internal/base/atomicfile", "internal/format/ffmpeg", "internal/testkit/reference"},
	{"internal/base/relabel", "internal/base/spare"},
	{"internal/base/units", "internal/workspace/selection", "internal/base/version", "internal/testkit/fixture", "internal/format/frametag", "internal/format/packing", "internal/imaging/bayer", "internal/workspace/settings", "internal/workspace/marks"},
	{"codec", "internal/testkit/peers", "internal/testkit/camerafile"},
	{"internal/format/blockfile"},
	{"internal/format/jlx1", "internal/format/jlx2"},
	{"container", "internal/imaging/generate", "scheduler", "internal/imaging/render"},
	{"internal/workspace/input", "internal/imaging/filter", "player", "internal/cli/speed", "internal/imaging/compare"},
	{"internal/workspace/recipe"},
	{"internal/export", "internal/measure", "internal/archive", "internal/cli/viewer", "internal/testkit/windowtest"},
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
