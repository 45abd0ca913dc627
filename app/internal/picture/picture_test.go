//go:build !nogui

package picture

import (
	"context"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

func TestPaintingDrawsOnlyAfterAChangeOfViewOrSettings(t *testing.T) {
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "AppData", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	ws, window := workspace.New(workspace.Config{Store: recipe.UserStore()}), test.NewTempApp(t).NewWindow("")
	defer ws.Close()
	v := New(ws, action.NewTable(ws, window.Canvas()))
	v.OnChanged, v.OnPainted, v.Scrubbing = func() {}, func() {}, func() bool { return false }
	window.SetContent(v)
	window.Resize(fyne.NewSize(300, 200))
	ws.Open(workspace.Request{Name: "gen:noise,size=64x48,frames=9"}, func(*workspace.Recording, error) {})
	ctx, cancel := context.WithTimeout(t.Context(), fixture.Timeout)
	defer cancel()

	for _, c := range []struct {
		name   string
		change func()
		index  int
		draws  bool
	}{
		{"the first frame", func() {}, 0, true},
		{"a seek", func() { ws.GoTo(5) }, 5, false},
		{"zooming in", func() { v.zoomBy(3) }, 5, false},
		{"a step", func() { ws.GoTo(6) }, 6, false},
		{"zooming out", v.fit, 6, true},
		{"new levels", func() { ws.Leader.Edit("Levels", func(r *recipe.Recipe) { r.Display.Black = 9 }) }, 6, true},
		{"a step back", func() { ws.GoTo(5) }, 5, false},
	} {
		c.change()
		err := ws.RunUntil(ctx, func() bool { return ws.Leader != nil && ws.Leader.Shown.Exists() && ws.Leader.Shown.Index == c.index })
		if err != nil {
			t.Fatal(err)
		}
		pane := &ws.Drawing().(*drawing).panes[0]
		before := pane.version
		v.paint()
		if draws := pane.version != before; draws != c.draws || pane.content != ws.Leader.Shown.Content() {
			t.Errorf("after %s, painting drew: %v", c.name, draws)
		}
	}
}
