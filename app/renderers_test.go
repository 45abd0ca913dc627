//go:build !nogui

package app

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

// places lists where some objects and all that they contain lie.
func places(objects []fyne.CanvasObject) (all []string) {
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		all = append(all, fmt.Sprintf("%T %v %v", o, o.Position(), o.Size()))
		if c, ok := o.(*fyne.Container); ok {
			all = append(all, places(c.Objects)...)
		}
	}
	return all
}

// Fyne drops the renderer of a widget that has been hidden for a minute, and does not lay out the next.
func TestWidgetLooksTheSameAfterItWasHiddenForLong(t *testing.T) {
	r := newRig(t, morning(t, 2))
	// These two have Fyne's own renderers.
	m, passOver := r.useMouse(), map[string]bool{"ui.Entry": true, "ui.Check": true}
	expectSame := func() {
		for _, o := range r.visible() {
			w, ok := o.(fyne.Widget)
			kind := reflect.TypeOf(o).Elem()
			if !ok || !strings.HasPrefix(kind.PkgPath(), "example.org/jlx") || passOver[kind.String()] {
				continue
			}
			want := places(test.WidgetRenderer(w).Objects())
			if got := places(w.CreateRenderer().Objects()); !slices.Equal(got, want) {
				passOver[kind.String()] = true
				t.Errorf("%v comes back as %v, not %v", kind, got, want)
			}
		}
	}
	r.waitForText("2 unmarked")
	expectSame()
	r.press("Right", "Enter")
	r.settle()
	r.press("B")
	r.clickPoints(4, 4, 30, 30)
	r.settle()
	expectSame()
	m.Click("File")
	expectSame()
	r.press("Escape", "Ctrl+E")
	expectSame()
}
