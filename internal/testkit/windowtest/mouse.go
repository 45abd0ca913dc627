package windowtest

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/testkit/fixture"
)

// StartWithMouse runs a build of the program that says where its controls are, on a screen
// of the size at which all must work with the mouse alone.
func StartWithMouse(t testing.TB, args ...string) (*Window, control.Mouse) {
	t.Helper()
	s := NewScreenOf(t, control.Window)
	path, err := buildProbed()
	if err != nil {
		t.Fatal(err)
	}
	d, cmd := &mouseDriver{}, exec.Command(path, args...)
	cmd.Stdin, d.questions = pipe(t)
	d.answers, cmd.Stdout = pipe(t)
	d.decoder = json.NewDecoder(d.answers)
	d.w = s.await(s.launch(cmd))
	return d.w, control.Mouse{Driver: d, T: t}
}

func pipe(t testing.TB) (r, w *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		r.Close()
		w.Close()
	})
	return r, w
}

type mouseDriver struct {
	w                  *Window
	questions, answers *os.File
	decoder            *json.Decoder
}

func (d *mouseDriver) Controls() (all control.List) {
	d.w.t.Helper()
	fmt.Fprintln(d.questions)
	_ = d.answers.SetReadDeadline(time.Now().Add(fixture.Timeout))
	if err := d.decoder.Decode(&all); err != nil {
		d.w.t.Fatalf("the window did not list its controls: %v", err)
	}
	return all
}

// send waits for three turns of the window's loop, which answers once in each: to take the event, to act on it, and to paint.
func (d *mouseDriver) send(args ...string) {
	d.w.t.Helper()
	d.w.xdotool(args...)
	for range 3 {
		d.Controls()
	}
}

var buttonNumbers = map[control.Button]string{control.Left: "1", control.Right: "3"}

func (d *mouseDriver) Move(to control.Point) {
	d.send("mousemove", strconv.Itoa(int(to.X)), strconv.Itoa(int(to.Y)))
}

func (d *mouseDriver) Press(b control.Button) { d.send("mousedown", buttonNumbers[b]) }

func (d *mouseDriver) Release(b control.Button) { d.send("mouseup", buttonNumbers[b]) }

func (d *mouseDriver) Wheel(notches int) {
	button := "4"
	if notches < 0 {
		button, notches = "5", -notches
	}
	d.send("click", "--repeat", strconv.Itoa(notches), "--delay", "2", button)
}

func (d *mouseDriver) Replace(text string) {
	d.w.Keys("ctrl+a", "BackSpace")
	d.send("type", "--delay", "4", "--", text)
}
