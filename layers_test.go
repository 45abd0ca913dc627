package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "example.org/jlx"

// layers lists the rooms from the bottom up. A package imports from its own
// room and from lower layers only.
var layers = [][]string{
	{"frame", "internal/testkit/reference"},
	{"internal/base"},
	{"internal/format/ffmpeg", "internal/format/frametag", "internal/format/packing", "internal/imaging/bayer", "internal/imaging/lettering",
		"internal/workspace/identity", "internal/workspace/marks", "internal/workspace/review", "internal/workspace/selection", "internal/workspace/settings", "internal/testkit/fixture"},
	{"codec", "internal/testkit/peers", "internal/testkit/camerafile"},
	{"internal/format", "internal/gpu"},
	{"container", "scheduler", "internal/imaging/generate", "internal/imaging/render"},
	{"player", "internal/imaging", "internal/workspace/input", "internal/cli/speed", "internal/testkit"},
	{"internal/measure"},
	{"internal/workspace/analyses", "internal/workspace/arrangement"},
	{"internal/workspace/recipe", "internal/workspace/scene"},
	{"internal/export", "internal/archive"},
	{"internal/workspace"},
	{"internal/cli/viewer"},
	{"app"},
	{"internal/cli"},
	{"", "tools", "e2e", "examples"},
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

func folders(t *testing.T, in string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(in)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		if e.IsDir() && !strings.HasPrefix(e.Name(), ".") && e.Name() != "build" && e.Name() != "dist" {
			names = append(names, e.Name())
		}
	}
	return names
}

func TestTopLevelIsTheOwnersDesign(t *testing.T) {
	want := strings.Fields("app assets codec container docs e2e examples frame internal player python scheduler testdata tools")
	if got := folders(t, "."); !slices.Equal(got, want) {
		t.Errorf("the top level has %v, want %v", got, want)
	}
	// Each room holds the real thing, not a shell around internal.
	for _, file := range []string{
		"main.go", "go.mod", "FyneApp.toml", "assets/icon.png", "app/window.go", "player/timer.go", "container/internal/cine",
		"scheduler/framepool.go", "scheduler/threadpool.go", "scheduler/predictor.go", "codec/internal/jlx/decode.go",
	} {
		if _, err := os.Stat(file); err != nil {
			t.Error(err)
		}
	}
}

func TestInternalHasAtMostTenRooms(t *testing.T) {
	if rooms := folders(t, "internal"); len(rooms) > 10 {
		t.Errorf("internal has %d folders: %v", len(rooms), rooms)
	}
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

// What opens a recording or sets up a stream belongs to the workspace.
func TestWindowOpensNoRecordingAndSetsUpNoStream(t *testing.T) {
	forbidden := []string{"container", "scheduler", "internal/workspace/input", "internal/workspace/identity", "internal/base/relabel"}
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./app/...") {
		names := strings.Fields(line)
		for _, room := range forbidden {
			if slices.Contains(names[1:], module+"/"+room) {
				t.Errorf("%s imports %s", names[0], room)
			}
		}
	}
	calls := regexp.MustCompile(`filter\.Apply\(|generate\.Open\(|player\.New\(|OpenSource\(|\.Load\(ctx|\.Scheduler\(\)|\.(NewCursor|NewPass|Then|Each|SetStreams)\(`)
	files := goList(t, "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, "./app/...")
	for _, file := range slices.DeleteFunc(files, func(file string) bool { return file == "" }) {
		text, err := os.ReadFile(file)
		if call := calls.Find(text); err != nil || call != nil {
			t.Errorf("%s calls %s (%v)", file, call, err)
		}
	}
}

// Go keeps a panel from importing the window, which imports it.
func TestPanelsKnowNoOtherPanel(t *testing.T) {
	const panels = module + "/app/internal/panel/"
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./app/internal/...") {
		names := strings.Fields(line)
		for _, imported := range names[1:] {
			// The overlays' controls are in both the Filters panel and the Export dialog.
			if strings.HasPrefix(imported, panels) && (imported != panels+"overlays" || !strings.HasPrefix(names[0], panels)) {
				t.Errorf("%s imports %s", names[0], imported)
			}
		}
	}
}
