//go:build !nogui

package app

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// The crash is filmed at 1,000 frames a second. A sled with two markers meets a barrier at the
// frame of contact, slows down and turns. Lengths are in millimetres on a board of 800×400.
const (
	crashWidth, crashHeight, crashFrames = 320, 200, 44
	contact, markersApart                = 16, 200.0
	// The load cell's peak is so many ms after contact, and so many volts.
	peakTime, peakVolts = 12, 4.0
)

var (
	crashLens = scene.WideLens(crashWidth, crashHeight)
	crashPose = scene.Pose{Origin: r3.Vec{Z: 560}, Yaw: 15}
)

// sled returns the place of the rear or the front marker, and the turn in radians.
func sled(index int, front bool) (at marks.Point, turn float64) {
	t := float64(index - contact)
	at.X = -100 + 8*t
	if t > 0 {
		at.X, turn = at.X-t*t/9, t*t/2000
	}
	if front {
		at = at.Add(marks.Point{X: markersApart * math.Cos(turn), Y: markersApart * math.Sin(turn)})
	}
	return at, turn
}

func inCrashPicture(p marks.Point) (seen marks.Point) {
	seen.X, seen.Y = crashLens.Pixel(crashPose, p.X, p.Y)
	return seen
}

func crashScene(index int) scene.Light {
	rear, turn := sled(index, false)
	sin, cos := math.Sincos(turn)
	cover := func(inside float64) float64 { return max(0, min(1, inside/4+0.5)) }
	return crashLens.View(crashPose, func(x, y float64) float64 {
		level := 60 + 40*cover(min(400-math.Abs(x), 200-math.Abs(y)))
		u, v := (x-rear.X)*cos+(y-rear.Y)*sin, (y-rear.Y)*cos-(x-rear.X)*sin
		level += (150 - level) * cover(min(160-math.Abs(u-markersApart/2), 60-math.Abs(v)))
		if u > markersApart/2 {
			u -= markersApart
		}
		if share := cover(32 - math.Hypot(u, v)); share > 0 {
			level += (125 + 105*math.Erf(u/3)*math.Erf(v/3) - level) * share
		}
		return level
	})
}

// loadCellFile is as a German recorder saves it, which starts its clock at contact. The cell rings at 2 kHz.
func loadCellFile() []byte {
	text := "Schlittenversuch 14\r\n\r\nZeit;Kraft\r\nms;V\r\n"
	for i := -400; i <= 600; i++ {
		ms := float64(i) / 20
		volts := peakVolts*math.Exp(-math.Pow((ms-peakTime)/8, 2)) + 0.5*math.Sin(4*math.Pi*ms)
		text += strings.ReplaceAll(fmt.Sprintf("%.2f;%.4f\r\n", ms, volts), ".", ",")
	}
	return []byte(text)
}

// saveResult has the chosen result saved as CSV, and returns one of its columns.
func (m mouse) saveResult(dir, column string) (values []float64) {
	m.T.Helper()
	path := filepath.Join(dir, column+".csv")
	m.r.settle()
	m.r.wait("the result", func() bool { return len(m.Controls().Labelled("CSV…").Clickable()) > 0 })
	m.Click("CSV…")
	m.r.wait("the dialog", func() bool { return m.Sees("Cancel") })
	m.Replace(path)
	m.Click("Save")
	m.r.wait("the file", func() bool { _, err := os.Stat(path); return err == nil })
	rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(path)))).ReadAll())
	for _, row := range rows[1:] {
		values = append(values, must(strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)))
	}
	return values
}

// chooseFile clicks a name in the file dialog that is opening.
func (m mouse) chooseFile(name string) {
	m.T.Helper()
	m.r.wait(name+" to be listed", func() bool { return m.r.dialogs.Top() != nil && m.Sees(name) })
	m.Click(name)
	m.r.settle()
}

// countColour counts the pixels of a part of a compressed picture that are near a colour.
func countColour(f *frame.Frame, part image.Rectangle, want color.NRGBA) (count int) {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		for x := part.Min.X; x < part.Max.X; x++ {
			off := func(channel int, level uint8) float64 {
				return math.Abs(float64(f.Sample(x, y, channel)) - float64(level))
			}
			if off(0, want.R)+off(1, want.G)+off(2, want.B) < 110 {
				count++
			}
		}
	}
	return count
}

func TestCrashTestIsMeasuredAndExportedWithTheMouse(t *testing.T) {
	fixture.SkipUnderRace(t)
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("needs ffmpeg")
	}
	in := sceneFile(t, scene.Grey(crashWidth, crashHeight, crashFrames).Film(crashScene))
	dir := filepath.Dir(in)
	board := sceneFile(t, scene.Grey(crashWidth, crashHeight, len(scene.BoardPoses)).Film(func(i int) scene.Light {
		return crashLens.View(scene.BoardPoses[i], scene.Checkerboard(9, 6, 0.12))
	}))
	if err := errors.Join(os.Rename(board, filepath.Join(dir, "board.jlx")), os.WriteFile(filepath.Join(dir, "load.csv"), loadCellFile(), 0o666)); err != nil {
		t.Fatal(err)
	}
	r := newRig(t, in)
	m := r.useMouse()
	onBoard := func(x, y float64) control.Point {
		r.settle()
		r.paintAll()
		return m.onPicture(inCrashPicture(marks.Point{X: x, Y: y}))
	}

	m.ClickAt(m.onTimeline(contact))
	m.RightClick(m.onTimeline(contact), "Set time zero here")
	r.expectFrame(contact)
	m.Click("Results", "Calibrate", "Lens…", "In another…")
	m.chooseFile("board.jlx")
	r.waitForText("fits 6 views")
	m.Click("Calibrate", "Calibrate by a rectangle, for an oblique view")
	for _, corner := range [][2]float64{{-400, 200}, {400, 200}, {400, -200}, {-400, -200}} {
		m.ClickAt(onBoard(corner[0], corner[1]))
	}
	r.waitForText("First side")
	m.Fill("First side, 231 pixels", "800")
	m.Fill("Second side, 137 pixels", "400")
	m.Click("Calibrate")

	clickMarkers := func(result string) {
		m.ClickAt(onBoard(-100, 0))
		m.ClickAt(onBoard(-100+markersApart, 0))
		r.waitForText(result + " Mean")
	}
	m.Click("Tools", "Distance and strain between two tracks")
	clickMarkers("Separation 1")
	distances := m.saveResult(dir, "distance")
	m.Click("Tools", "Angle of the line through two tracks")
	clickMarkers("Direction 1")
	angles := m.saveResult(dir, "angle_deg")
	m.Click("Track 1", "Smoothing", "CFC 60")
	speeds := m.saveResult(dir, "speed")
	if len(distances) != crashFrames || len(angles) != crashFrames || len(speeds) != 2*crashFrames || r.ws.Leader.Marks().CFC != 60 {
		t.Fatalf("there are %d distances, %d angles and %d speeds at %v", len(distances), len(angles), len(speeds), r.ws.Leader.Marks().CFC)
	}
	for i := range crashFrames {
		_, turn := sled(i, false)
		before, _ := sled(i-1, false)
		after, _ := sled(i+1, false)
		// The filter needs some frames beyond the one that counts.
		speed, isInner := after.Sub(before).Length()/2, i >= 5 && i < crashFrames-8
		if math.Abs(distances[i]*1000-markersApart) > 1 || math.Abs(angles[i]-turn*180/math.Pi) > 0.3 || isInner && math.Abs(speeds[i]-speed) > 0.15 {
			t.Errorf("frame %d has %.4f m, %.2f° and %.2f m/s, want %.2f° and %.2f m/s", i, distances[i], angles[i], speeds[i], turn*180/math.Pi, speed)
		}
	}

	m.Click("Sensors", "Add a sensor file…")
	m.chooseFile("load.csv")
	r.wait("the channel", func() bool { return m.Sees("Kraft") })
	m.Fill("Scale", "5")
	m.Fill("Unit", "kN")
	m.Click("Unfiltered", "CFC 60")
	r.wait("the filter", func() bool { return r.ws.Signals()[0].CFC == 60 })
	force := r.ws.Signals()[0]
	if peak := force.Peak(); force.Unit != "kN" || math.Abs(force.Values[peak]-5*peakVolts) > 0.2 || math.Abs(force.Times.At(peak)*1000-peakTime) > 0.1 {
		t.Errorf("the peak is %v %s at %v s", force.Values[peak], force.Unit, force.Times.At(peak))
	}
	lanes := r.waitForCurves(2).Lanes
	forceColour := lanes[len(lanes)-1].Series[0].Colour
	m.ClickAt(m.onPlot(peakTime))
	r.expectFrame(contact + peakTime)

	m.Click("Edit", "Annotate", "Arrow", "Cyan", "Draw the calibration")
	m.Drag(onBoard(-300, -150), onBoard(-200, -150), onBoard(-100, -150))
	m.Click("Edit", "Annotate", "Text", "Magenta")
	m.ClickAt(onBoard(150, -170))
	r.wait("the question", func() bool { return r.dialogs.Top() != nil })
	m.Replace("First contact")
	m.Click("Write")

	m.Click("Export", "PNG files", "MP4 video", "The plot, under the picture")
	m.Fill("Name", "crash.mp4")
	m.Click("Export")
	r.settle()
	clip := openExported(t, filepath.Join(dir, "crash.mp4"))
	if info := clip.Info(); info.Frames != crashFrames || info.Width != crashWidth {
		t.Fatalf("the clip has %d frames of %v", info.Frames, info.Layout)
	}
	atPeak := must(frame.Read(t.Context(), clip, contact+peakTime))
	around := func(x, y float64, reach int) image.Rectangle {
		p := inCrashPicture(marks.Point{X: x, Y: y})
		return image.Rect(int(p.X), int(p.Y), int(p.X)+1, int(p.Y)+1).Inset(-reach)
	}
	// The plot's time runs from the first frame to the last, and the force is its lowest curve.
	hump := image.Rect(crashWidth*6/10, (crashHeight+atPeak.Height)/2, crashWidth*8/10, atPeak.Height)
	for what, count := range map[string]int{
		"trail": countColour(atPeak, around(-160, 0, 10), r.ws.Leader.ColourOf("Track 1")),
		"arrow": countColour(atPeak, around(-200, -150, 10), r.annotation("Arrow 1").Colour.NRGBA()),
		"label": countColour(atPeak, around(150, -170, 20), r.annotation("Text 1").Colour.NRGBA()),
		"force": countColour(atPeak, hump, forceColour),
	} {
		if count < 10 {
			t.Errorf("the clip has %d pixels of the %s", count, what)
		}
	}
}
