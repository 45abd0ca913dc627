//go:build !nogui

package app

import (
	"os"
	"strings"
	"testing"

	"example.org/jlx/internal/workspace/marks"
)

func (r *rig) expectFilters(want string) {
	r.t.Helper()
	r.settle()
	var applied []string
	for _, step := range r.ws.Leader.Streams().Chain.Steps {
		applied = append(applied, step.Spec.String())
	}
	if got := strings.Join(applied, " "); got != want || r.ws.Leader.Recipe().Active().String() != want {
		r.t.Fatalf("the picture has %q and the recipe %q, want %q; %s", got, r.ws.Leader.Recipe().Active(), want, r.noticeText())
	}
}

// tabAndType moves the keyboard on through the panel, and types there.
func (r *rig) tabAndType(tabs int, text string) {
	for range tabs {
		r.canvas.FocusNext()
	}
	r.typeText(text)
}

func TestFiltersAreAddedOrderedAndSwitchedOffWhilePlaying(t *testing.T) {
	r := newRig(t, exportScene)
	r.press("R", "Space", "Shift+F", "M", "Enter", "Shift+F", "B", "Enter")
	r.expectFilters("mean=5 bin=2")
	r.click("Apply later")
	r.expectFilters("bin=2 mean=5")
	r.tabAndType(1, " ")
	r.expectFilters("mean=5")
	r.press("Escape", "Ctrl+Z", "Ctrl+Z")
	r.expectFilters("mean=5 bin=2")
	r.press("Ctrl+Y")
	r.click("Remove")
	r.expectFilters("mean=5")
	if !r.ws.Player.State().Playing {
		t.Error("playback has stopped")
	}
}

func TestCropIsTypedInTheOrderOfItsFields(t *testing.T) {
	r := newRig(t, exportScene)
	r.press("Shift+F", "Enter")
	r.tabAndType(3, "")
	for _, number := range []string{"10", "5", "33", "21"} {
		r.settle()
		r.tabAndType(1, number)
	}
	r.press("Enter")
	r.expectFilters("crop=10,5,33,21")
}

func TestCropIsDraggedThroughTheFiltersAfterIt(t *testing.T) {
	r := newRig(t, exportScene)
	r.press("C")
	r.dragOnPicture(marks.Point{X: 49, Y: 39}, marks.Point{X: 10, Y: 20})
	r.press("Shift+F", "R", "Enter")
	r.expectFilters("crop=10,20,40,20 rotate=90")
	// The top left of the turned picture is the crop's bottom left.
	r.press("C")
	r.dragOnPicture(marks.Point{X: 0, Y: 0}, marks.Point{X: 4, Y: 7})
	r.expectFilters("crop=10,35,8,5 rotate=90")
}

func TestWrongFilterValueIsExplainedAndLeavesNothingToUndo(t *testing.T) {
	r := newRig(t, exportScene)
	r.press("Shift+F", "B", "Enter")
	for value, want := range map[string]string{"0": "from 1 to 256", "99": "bin=99"} {
		r.expectFilters("bin=2")
		r.notices.Clear()
		r.press("Shift+T")
		r.tabAndType(3, value)
		r.press("Enter")
		r.expectFilters("bin=2")
		if !strings.Contains(r.noticeText(), want) {
			t.Errorf("%s: the notice is %q", value, r.noticeText())
		}
		r.press("Ctrl+Z")
		if r.ws.Leader.Recipe().Overlays.Frame {
			t.Errorf("%s: Undo did not reach the edit before", value)
		}
	}
}

func TestSavedRecipeAppliesToAnotherRecording(t *testing.T) {
	r := newExportRig(t, exportScene)
	folder, _ := os.Getwd()
	r.press("Shift+F", "B", "Enter", "Ctrl+S")
	r.answer(folder + "/mine")
	r.wait("the file", func() bool { return strings.Contains(r.noticeText(), "mine.json") })
	r.open(exportScene + ",seed=2")
	r.expectFilters("")
	r.run("Apply recipe…")
	r.answer(folder + "/mine.json")
	r.wait("the recipe", func() bool { return len(r.ws.Leader.Recipe().Filters) > 0 })
	r.expectFilters("bin=2")
}
