//go:build !nogui

package app

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
)

const twoChannels = "Time (ms),Left (N),Right (N)\n0,0,0\n1,0,0\n2,9,0\n3,0,0\n"

func (r *rig) dropFiles(paths ...string) {
	var uris []fyne.URI
	for _, path := range paths {
		uris = append(uris, storage.NewFileURI(path))
	}
	r.dropped(fyne.Position{}, uris)
}

// waitForChannels takes each shown channel's name, class and first time in ms.
func (r *rig) waitForChannels(want string) {
	r.t.Helper()
	r.wait("the channels "+want, func() bool {
		var got []string
		for _, t := range r.ws.Signals() {
			got = append(got, fmt.Sprintf("%s %d %.6g", t.Name, t.CFC, t.Times.At(0)*1000))
		}
		return strings.Join(got, ", ") == want
	})
	r.settle()
}

func TestSensorFileDroppedWithItsRecordingIsLinedUpWithTheMouse(t *testing.T) {
	r := newRig(t)
	m := r.useMouse()
	load := writeFile(t, "load.csv", []byte(twoChannels))
	r.dropFiles(load)
	expectWords(t, r.noticeText(), "Open the recording that it goes with")
	r.dropFiles(load, hiding(t, 1000))
	r.waitForChannels("Left 0 0, Right 0 0")
	r.waitForText("4 samples at 1 kHz")

	m.ClickAt(m.onTimeline(10))
	r.expectFrame(10)
	m.Click("Line up with this frame", "The peak of Left")
	r.waitForChannels("Left 0 8, Right 0 8")
	m.Click("Channels one frame earlier")
	r.waitForChannels("Left 0 7, Right 0 7")
	m.Fill("Offset", "-1,5")
	m.Click("More for this file", "Filter all channels", "CFC 1000")
	expectWords(t, r.noticeText(), "CFC 1000 needs at least 5000")
	m.Click("More for this file", "Filter all channels", "CFC 60")
	r.waitForChannels("Left 60 -1.5, Right 60 -1.5")
	m.Click("More for this file", "Hide all channels", "Right")
	r.waitForChannels("Right 60 -1.5")
	m.Click("Remove this file from the recording")
	r.waitForChannels("")
}

func TestOpenedTableWithoutTimesAsksForItsRateAndIsLocatedWhenMissing(t *testing.T) {
	in := hiding(t, 1000)
	r := newRig(t, in)
	m := r.useMouse()
	path := writeFile(t, "bare.txt", []byte("F\n3\n1\n2\n"))
	r.open(path)
	r.wait("the question", func() bool { return m.Sees("Sample rate") })
	m.Replace("2 kHz")
	m.Click("Set")
	r.waitForText("3 samples at 2 kHz")
	r.end()

	if err := os.Rename(path, filepath.Join(filepath.Dir(in), "found.txt")); err != nil {
		t.Fatal(err)
	}
	r = startRig(t, in)
	m = r.useMouse()
	r.waitForText("bare.txt is missing")
	m.Click("Locate…")
	m.chooseFile("found.txt")
	r.waitForText("3 samples at 2 kHz")
	r.end()

	if err := os.Rename(filepath.Join(filepath.Dir(in), "found.txt"), filepath.Join(filepath.Dir(in), "moved.txt")); err != nil {
		t.Fatal(err)
	}
	r = startRig(t, in)
	m = r.useMouse()
	r.waitForText("found.txt is missing")
	m.Click("Locate the file…")
	m.chooseFile("moved.txt")
	r.waitForText("3 samples at 2 kHz")
	if text := r.noticeText(); strings.Contains(text, "missing") {
		t.Errorf("the window still says %q", text)
	}
}

func TestSensorsPanelLeadsToTheCameraThatHasTheFile(t *testing.T) {
	r := newRig(t, hiding(t, 1000), hiding(t, 500))
	m := r.useMouse()
	r.dropFiles(writeFile(t, "load.csv", []byte(twoChannels)))
	r.waitForChannels("Left 0 0, Right 0 0")
	r.ws.Promote(r.ws.Followers[0])
	r.waitForText("has load.csv.")
	m.Click("Go to that camera")
	r.waitForText("4 samples at 1 kHz")
}

func TestManyChannelsLeaveThePictureItsRoomAndAreAllListed(t *testing.T) {
	r := newRig(t)
	r.useMouse()
	r.dropFiles(writeFile(t, "many.csv", []byte("Time (ms),A,B,C,D,E,F,Last\n0,1,2,3,4,5,6,7\n9,1,2,3,4,5,6,7\n")), hiding(t, 1000))
	r.wait("the channels", func() bool { return len(r.ws.Signals()) == 7 && r.dock.Page != nil })
	r.settle()
	if picture, plot := r.picture.Size().Height, r.dock.Size().Height; picture < plot {
		t.Errorf("the picture is %v high, and the plot %v", picture, plot)
	}
	r.waitForText("AT THE PLAYHEAD")
	if named := strings.Count(r.screenText(), "Last"); named != 2 {
		t.Errorf("the last channel is named %d times, and not in the list and among the controls", named)
	}
}
