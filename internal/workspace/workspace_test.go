package workspace

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

// A client is a workspace with the test as its main goroutine, as one window would be.
type client struct {
	*Workspace
	t    testing.TB
	told []Notice
}

// newUser gives the test empty settings and an empty store.
func newUser(t testing.TB) {
	home := t.TempDir()
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "AppData", "LocalAppData"} {
		t.Setenv(name, home)
	}
}

func newClient(t testing.TB) *client {
	c := &client{t: t, Workspace: New(Config{Scheduler: scheduler.Config{Threads: 2, Memory: 16 << 20}, Store: recipe.UserStore()})}
	c.Noticed.Add(func(n Notice) { c.told = append(c.told, n) })
	c.Shown.Add(func(*Recording) { c.Painted() })
	t.Cleanup(c.Close)
	return c
}

// view opens a recording in a new client.
func view(t testing.TB, name string) *client {
	t.Helper()
	c := newClient(t)
	c.open(c.Open, Request{Name: name})
	return c
}

func (c *client) await(what string, done func() bool) {
	c.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	if c.RunUntil(ctx, done) != nil {
		c.t.Fatalf("waited in vain for %s; the notices are %q", what, c.noticeText())
	}
}

func (c *client) open(how func(Request, func(*Recording, error)), q Request) (opened *Recording) {
	c.t.Helper()
	how(q, func(r *Recording, err error) {
		if err != nil {
			c.t.Fatal(err)
		}
		opened = r
	})
	c.await("the recording", func() bool { return opened != nil })
	return opened
}

// settle waits for the jobs, and for every edit to be saved.
func (c *client) settle() {
	c.t.Helper()
	c.await("jobs", func() bool { return len(c.Jobs) == 0 })
	c.saveAll()
	c.await("saving", func() bool { return len(c.unsaved) == 0 && len(c.Jobs) == 0 })
}

func (c *client) noticeText() (text string) {
	for _, n := range c.told {
		text += n.Text + "\n"
	}
	return text
}

func (c *client) expectNotice(words string) Notice {
	c.t.Helper()
	i := slices.IndexFunc(c.told, func(n Notice) bool { return strings.Contains(n.Text, words) })
	if i < 0 {
		c.t.Fatalf("no notice says %q: %q", words, c.noticeText())
	}
	return c.told[i]
}

// mark adds a named marker at an index.
func (c *client) mark(index int, name string) {
	check(c.t, c.Leader.NameMarker(c.Leader.Info().Number(index), name))
}

func (c *client) expectMarkers(want string) {
	c.t.Helper()
	var names []string
	for _, m := range c.Leader.Markers() {
		names = append(names, m.Name)
	}
	if got := strings.Join(names, " "); got != want {
		c.t.Errorf("%s has the markers %q, want %q; the notices are %q", c.Leader.Name, got, want, c.noticeText())
	}
}

// expectWork opens a recording afresh, and checks its markers.
func expectWork(t *testing.T, name, markers string) {
	t.Helper()
	c := view(t, name)
	c.expectMarkers(markers)
	c.Close()
}

// take returns a recording whose frames differ with the number of the take.
func take(number int, rate float64) camerafile.Recording {
	return camerafile.Recording{Layout: frame.Layout{Width: 32, Height: 16, Bits: 8, Pixel: frame.Grey}, Frames: 20, Rate: rate,
		Paint: func(index int, f *frame.Frame) { camerafile.Scene(100*number+index, f) }}
}

// shot writes shot.cine in a folder of its own.
func shot(t testing.TB, number int, rate float64) string {
	path := camerafile.Save(t, filepath.Join(t.TempDir(), "shot.cine"), camerafile.Cine{First: -5, Recording: take(number, rate)})
	// Two takes of one name and size, written within a tick of the clock, would have the same stamp.
	check(t, os.Chtimes(path, time.Time{}, time.Now().Add(-time.Duration(number)*time.Minute)))
	return path
}

func distance(name string, length float64) marks.Measurement {
	return marks.Measurement{Kind: "distance", Name: name, Points: []marks.Spot{{}, {Point: marks.Point{X: length}}}}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t testing.TB, path, text string) string {
	t.Helper()
	check(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestFourRecordingsShowOneMomentWhicheverLeads(t *testing.T) {
	newUser(t)
	c := view(t, shot(t, 0, 1000))
	for i, rate := range []float64{500, 2000, 250} {
		c.open(c.Add, Request{Name: shot(t, i+1, rate)})
	}
	all := c.Recordings()
	expect := func(want ...int) {
		t.Helper()
		c.await("the moment", func() bool {
			return slices.EqualFunc(all, want, func(r *Recording, index int) bool { return r.Shown.Exists() && r.Shown.Index == index })
		})
	}
	check(t, c.GoToPlace("4 ms"))
	expect(4, 2, 8, 1)
	c.Move(all[2], 2)
	expect(4, 2, 10, 1)
	lock := all[2].Camera().Lock
	c.mark(0, "kept")
	c.Promote(all[2])
	c.Player.Step(-8)
	expect(0, 0, 2, 0)
	c.Promote(all[0])
	if c.Leader.UndoName() != "Name marker" || all[2].Camera().Lock != lock {
		t.Errorf("after two swaps, Undo has %q and the lock is %+v", c.Leader.UndoName(), all[2].Camera().Lock)
	}
	c.Close()
	if leases := c.Scheduler().Usage().Leases; leases != 0 {
		t.Errorf("%d frames are still leased", leases)
	}
}
