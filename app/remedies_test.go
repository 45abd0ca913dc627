//go:build !nogui

package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/settings"
)

func TestWrongRawSizeIsChangedFromItsWarning(t *testing.T) {
	r := newRig(t)
	m := r.useMouse()
	path := writeFile(t, "take --size 2.raw", make([]byte, 3*8*6))
	r.opener.Open(workspace.Request{Name: path}.WithRaw(settings.Raw{Width: 7, Height: 6, Bits: 8}), nil)
	r.settle()
	expectWords(t, r.noticeText(), "take --size 2.raw: 18 bytes are left after the last whole frame: the file is cut short, or its size, bits or packing are wrong.")
	m.Click("Change the size…")
	m.Fill("Width", "8")
	m.Click("Open")
	r.settle()
	if leader := r.ws.Leader; leader.Info().Width != 8 || len(leader.Warnings()) > 0 {
		t.Errorf("it is %v, with the warnings %q", leader.Info().Layout, leader.Warnings())
	}
}

func TestCutArchiveIsRecoveredFromItsVerdict(t *testing.T) {
	r := newRig(t, smallDemo+",frames=40")
	m := r.useMouse()
	convert := func(name, repair string) (path string, size int64) {
		path = filepath.Join(t.TempDir(), name)
		m.Click("Archive", "Convert to JLX…")
		m.Fill("Save as", path)
		m.Pick("Repair data", repair)
		m.Click("Convert")
		r.settle()
		return path, must(os.Stat(path)).Size()
	}
	_, mendable := convert("mendable.jlx", "10% more, to mend later damage")
	path, bare := convert("cut.jlx", "None")
	if mendable < bare*105/100 {
		t.Errorf("the archive has %d bytes with repair data, and %d without", mendable, bare)
	}
	if err := os.Truncate(path, bare/2); err != nil {
		t.Fatal(err)
	}
	r.open(path)
	r.settle()
	found := r.ws.Leader.Info().Frames
	m.Click("Archive", "Verify this recording")
	r.settle()
	if strings.Contains(r.noticeText(), "jlx recover") {
		t.Errorf("the window says %q", r.noticeText())
	}
	m.Click("Recover…", "Recover")
	r.settle()
	m.Click("Open")
	r.settle()
	if leader := r.ws.Leader; leader.Info().Name != "cut recovered.jlx" || leader.Info().Frames != found || len(leader.Warnings()) > 0 {
		t.Errorf("%s has %d frames of %d, and the warnings %q", leader.Info().Name, leader.Info().Frames, found, leader.Warnings())
	}
}
