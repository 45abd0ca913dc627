package lens

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/internal/base/atomicfile"
)

const golden = "testdata/v1.lens.json"

func TestGoldenFileReadsAndIsWrittenAlike(t *testing.T) {
	m, err := Read(golden)
	if err != nil {
		t.Fatal(err)
	}
	if x, y := m.Distort(900, 50); math.Hypot(x-844.0648, y-82.8454) > 1e-3 || len(m.Errors) != 9 || m.Views != 6 {
		t.Errorf("900,50 goes to %v,%v by %+v", x, y, m)
	}
	path := filepath.Join(t.TempDir(), "lens.json")
	err = m.Write(path, atomicfile.Policy{})
	before, _ := os.ReadFile(golden)
	if after, _ := os.ReadFile(path); err != nil || !bytes.Equal(before, after) {
		t.Errorf("wrote %s, %v", after, err)
	}
}

// The expected pixel is from projectPoints of OpenCV 4.6.
func TestTermsMeanWhatTheyDoInOpenCV(t *testing.T) {
	m := Model{Parameters: Parameters{500, 510, 320, 240, -0.3, 0.1, 0.002, -0.001, -0.02}}
	if x, y := m.Project(0.5, -0.4); math.Hypot(x-542.252895, y-58.892558) > 1e-5 {
		t.Errorf("got %v,%v", x, y)
	}
}

func TestUndistortUndoesDistortAsFarAsTheFold(t *testing.T) {
	folding := Parameters{FX: 100, FY: 90, CX: 5, CY: -3, K1: -0.3, P1: 0.002, P2: -0.001}
	for _, m := range []*Model{nil, {Parameters: folding}, {Parameters: folding, Fisheye: true}, {Parameters: Parameters{FX: 50, FY: 50, K1: 0.2}}} {
		for x := -65.0; x <= 65; x += 13 {
			if backX, backY := m.Undistort(m.Distort(x, 20-x/2)); !(math.Hypot(backX-x, backY-20+x/2) < 1e-8) {
				t.Errorf("%+v: %v comes back as %v", m, x, backX)
			}
		}
	}
	for _, m := range []Model{{Parameters: folding}, {Parameters: Parameters{FX: 50, FY: 50}, Fisheye: true}} {
		if x, _ := m.Undistort(90, 0); !math.IsNaN(x) {
			t.Errorf("%+v: a pixel that no ray reaches gives %v", m, x)
		}
	}
}

func TestMistakesInAFileAreNamed(t *testing.T) {
	const start = `{"format":"jlx lens","version":1,"width":9,"height":9,`
	for text, want := range map[string]string{
		``:                                  "no lens file",
		`{"version":3}`:                     "no lens file",
		start:                               "not valid JSON",
		`{"format":"jlx lens"}`:             "version is missing",
		`{"format":"jlx lens","version":2}`: "version 2 is not supported",
		`{"format":"jlx lens","version":1}`: "width and height",
		start + `"fx":9}`:                   "focal length",
		start + `"fx":9,"fy":9,"k4":1}`:     `"k4"`,
		start + `"fx":9,"fy":9,"cx":1e99}`:  "cx and cy",
	} {
		if _, err := parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	text, _ := os.ReadFile(golden)
	f.Add(text)
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := parse(text)
		if err != nil {
			return
		}
		if x, y := m.Distort(m.Undistort(3, 4)); math.Hypot(x-3, y-4) > 0.5 && max(m.FX, m.FY) < 1e6 {
			t.Errorf("3,4 comes back as %v,%v", x, y)
		}
	})
}
