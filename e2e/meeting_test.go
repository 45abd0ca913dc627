//go:build window

package e2e

import (
	"image"
	"image/color"
	"path/filepath"
	"testing"

	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/windowtest"
)

func TestPhonesSlowMotionIsShownInAMeetingByMouse(t *testing.T) {
	// Frame N is a grey of 100 + 6N, which video stores between 16 and 235.
	const frames, greys = 24, "color=size=32x18:rate=240,format=yuv420p,geq=lum=16.5+(100+6*N)*219/255:cb=128:cr=128,scale=1920:1080"
	in := filepath.Join(t.TempDir(), "phone.mp4")
	out, err := fixture.Command(t, "ffmpeg", "-f", "lavfi", "-i", greys, "-frames:v", "24",
		"-c:v", "libx264", "-preset", "ultrafast", "-qp", "4", "-g", "8", "-pix_fmt", "yuv420p", in).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	w, m := windowtest.StartWithMouse(t, in)
	shows := func(frame int, at image.Point) bool {
		off := int(color.GrayModel.Convert(w.Screenshot().At(at.X, at.Y)).(color.Gray).Y) - (100 + 6*frame)
		return max(off, -off) <= 2
	}
	onTimeline := func(frame float32) control.Point {
		const indent, height = 14, 622
		return control.Point{X: indent + (frame+0.5)*float32(control.Window.X-2*indent)/frames, Y: height}
	}
	middle, corner, foot := control.Window.Div(2), image.Pt(2, 2), image.Pt(2, control.Window.Y-2)

	w.WaitFrame(0)
	m.Drag(onTimeline(2), onTimeline(20), onTimeline(13))
	w.WaitFrame(13)
	w.Wait("the picture of frame 13", func() bool { return shows(13, middle) })

	m.Click("Full screen")
	w.Wait("the picture alone", func() bool { return shows(13, corner) && shows(13, foot) })
	m.Move(control.Point{X: 600, Y: 300})
	m.Click("Play backwards")
	w.WaitFrame(0)
	w.Wait("the picture of frame 0", func() bool { return shows(0, corner) })
	m.Move(control.Point{X: 610, Y: 300})
	m.Click("Leave full screen")
	w.Wait("the menus", func() bool { return m.Sees("File") && !shows(0, corner) })
}
