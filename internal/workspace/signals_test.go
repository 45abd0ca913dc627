package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/sensor"
)

// ramp writes a sensor file beside a recording. Its Force is the time in ms, from −10 to 20.
func ramp(t testing.TB, recording, name string) string {
	text := "Time (ms),Force (V),Spare\n"
	for ms := -10; ms <= 20; ms++ {
		text += fmt.Sprintf("%d,%[1]d,0\n", ms)
	}
	return writeFile(t, filepath.Join(filepath.Dir(recording), name), text)
}

// expectChannels waits until the channels have these values at a time in ms on the leader's clock.
func (c *client) expectChannels(ms float64, want string) {
	c.t.Helper()
	c.await("the sensor files", func() bool {
		for _, r := range c.Recordings() {
			for _, s := range r.sensors {
				if s.cancel != nil {
					return false
				}
			}
		}
		return len(c.Jobs) == 0
	})
	var got []string
	for _, t := range c.Signals() {
		got = append(got, strings.Join(strings.Fields(fmt.Sprintf("%s %.6g %s %v", t.Label, t.ValueAt(ms/1000), t.Unit, t.CFC)), " "))
	}
	if got := strings.Join(got, ", "); got != want {
		c.t.Fatalf("at %v ms there is %q, want %q; the notices are %q", ms, got, want, c.noticeText())
	}
}

// setUpLoadCell attaches load.csv, so that Force is 10 kN at 3 ms.
func (c *client) setUpLoadCell() (path string) {
	path = ramp(c.t, c.Leader.Name, "load.csv")
	c.AttachSignals(path)
	c.expectChannels(3, "Force 3 V, Spare 0")
	check(c.t, c.Leader.SetSignalOffset("load.csv", -0.002))
	check(c.t, c.Leader.SetChannel(sensor.Key{File: "load.csv", Channel: "Force"}, func(s *sensor.Setting) { s.Scale, s.Unit, s.CFC = 2, "kN", cfc.Class(60) }))
	c.Leader.ShowChannel(sensor.Key{File: "load.csv", Channel: "Spare"}, false)
	c.expectChannels(3, loadCell)
	c.settle()
	return path
}

const loadCell = "Force 10 kN CFC 60"

func TestChannelsStayInStepWhenTimeZeroMoves(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 0, 1000))
	c.setUpLoadCell()
	c.Leader.SetZero(new(frame.Number(-2)))
	c.expectChannels(0, loadCell)
	check(t, c.GoToPlace("5 ms"))
	c.await("the frame", func() bool { return c.Leader.Shown.Exists() && c.Leader.Shown.Number() == 3 })
	c.Leader.AlignSignal(c.Signals()[0].Key, 0)
	c.expectChannels(5, loadCell)
}

func TestNewSensorFileCountsFromTheTimeZeroThatIsShown(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 0, 1000))
	c.Leader.SetZero(new(frame.Number(-1)))
	c.settle()
	c.AttachSignals(ramp(t, c.Leader.Name, "load.csv"))
	c.expectChannels(3, "Force 3 V, Spare 0")
	c.expectNotice("load.csv counts from your time zero, frame -1").Accept()
	c.expectChannels(3, "Force 7 V, Spare 0")
}

func TestSensorFilesAreSavedAndMoveWithTheirFolder(t *testing.T) {
	newUser(t)
	name := shot(t, 0, 1000)
	c := view(t, name)
	c.setUpLoadCell()
	c.Leader.RemoveSignal("load.csv")
	c.expectChannels(3, "")
	c.Leader.Undo()
	c.expectChannels(3, loadCell)
	c.Leader.Reset()
	c.settle()
	c.Close()
	moved := filepath.Join(t.TempDir(), "moved")
	check(t, os.Rename(filepath.Dir(name), moved))
	view(t, filepath.Join(moved, "shot.cine")).expectChannels(3, loadCell)
}

func TestMissingSensorFileIsNamedAndLosesNothing(t *testing.T) {
	newUser(t)
	name := shot(t, 0, 1000)
	c := view(t, name)
	path := c.setUpLoadCell()
	c.AttachSignals(ramp(t, name, "other.csv"))
	c.expectChannels(3, "Force (load.csv) 10 kN CFC 60, Force (other.csv) 3 V, Spare 0")
	saved := c.Leader.Recipe().Sensors
	c.Close()
	away := filepath.Join(t.TempDir(), "renamed.csv")
	check(t, os.Rename(path, away))

	c = view(t, name)
	c.expectChannels(3, "Force 3 V, Spare 0")
	if n := c.expectNotice("load.csv is missing from " + filepath.Dir(name)); n.Offer != "Locate…" || !n.Stays {
		t.Errorf("%+v", n)
	}
	c.mark(2, "edited")
	c.Close()

	c = view(t, name)
	c.expectMarkers("edited")
	if got := c.Leader.Recipe().Sensors; !got.Equal(saved) {
		t.Errorf("the recipe has %+v, want %+v", got, saved)
	}
	c.Leader.LocateSignal("load.csv", away)
	c.expectChannels(3, "Force (renamed.csv) 10 kN CFC 60, Force (other.csv) 3 V, Spare 0")
}

func TestFileThatCannotBeReadIsNotAttached(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 0, 1000))
	c.AttachSignals(writeFile(t, filepath.Join(t.TempDir(), "notes.csv"), "no numbers\n"), ramp(t, c.Leader.Name, "load.csv"))
	c.expectChannels(3, "Force 3 V, Spare 0")
	c.expectNotice("notes.csv: it has no rows of numbers")
	if got := c.Leader.Recipe().Sensors; len(got) != 1 {
		t.Errorf("%+v", got)
	}
}

func TestFileWithoutTimesOrBesideTheRecordingOffersTheWayOut(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 0, 1000))
	dir := filepath.Dir(c.Leader.Name)
	c.AttachSignals(writeFile(t, filepath.Join(dir, "bare.csv"), "A\n5\n7\n2\n"), writeFile(t, filepath.Join(dir, "late.csv"), "Time (s),B\n60,1\n61,1001\n"))
	c.expectChannels(1, "B NaN")
	c.expectNotice("bare.csv has no column of times")
	check(t, c.Leader.SetSignalTiming("bare.csv", sensor.Timing{Rate: 1000}))
	c.expectNotice("no frame falls in that time").Accept()
	c.expectChannels(1, "A 7, B 2")
	if err := c.Leader.SetChannel(sensor.Key{File: "late.csv", Channel: "B"}, func(s *sensor.Setting) { s.CFC = cfc.Class(60) }); err == nil {
		t.Error("one sample a second was filtered to CFC 60")
	}
}

func TestSensorFileOfAnyCameraRunsOnTheLeadersClock(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 0, 1000))
	c.setUpLoadCell()
	first, second := c.Leader, c.open(c.Add, Request{Name: shot(t, 1, 500)})
	c.Move(second, 2)
	ahead := second.lockOn(first).Offset.Seconds() * 1000
	if ahead == 0 {
		t.Fatal("the clocks are the same")
	}
	c.Promote(second)
	c.expectChannels(3+ahead, loadCell)
	c.Leader.ShowChannel(c.Signals()[0].Key, false)
	c.expectChannels(3, "")
}

func TestSensorFileThatComesWithARecordingWaitsForIt(t *testing.T) {
	newUser(t)
	c, name := newClient(t), shot(t, 0, 1000)
	path := ramp(t, name, "load.csv")
	c.Open(Request{Name: name + ".gone"}, func(*Recording, error) {})
	c.AttachSignals(path)
	c.expectChannels(3, "")
	c.expectNotice("load.csv was not attached")
	c.Open(Request{Name: name}, func(*Recording, error) {})
	c.AttachSignals(path)
	c.expectChannels(3, "Force 3 V, Spare 0")
}

func TestRequestedSensorFileCountsFromTheRequestedTimeZero(t *testing.T) {
	newUser(t)
	c, name := newClient(t), shot(t, 0, 1000)
	q := Request{Name: name, Reading: Reading{Zero: new(frame.Number(-1))}, Sensors: NamedSignals{Paths: []string{ramp(t, name, "load.csv")}}}
	c.open(c.Open, q)
	c.expectChannels(3, "Force 3 V, Spare 0")
	q.Sensors = NamedSignals{Offset: new(frame.Seconds(0.001))}
	c.mark(0, "edited")
	c.open(c.Open, q)
	c.expectChannels(3, "Force 2 V, Spare 0")
}
