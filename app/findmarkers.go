//go:build !nogui

package app

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// A placedMarker is a marker at a frame that the recording has.
type placedMarker struct {
	marks.Marker
	index int
}

// markers returns them in order of frame.
func (d *document) markers() (placed []placedMarker) {
	for _, m := range d.recipe.Marks.Markers {
		if index, exact := d.info().Index(m.Frame); exact {
			placed = append(placed, placedMarker{m, index})
		}
	}
	slices.SortFunc(placed, func(a, b placedMarker) int { return a.index - b.index })
	return placed
}

func (d *document) markerAt(index int) (marks.Marker, bool) {
	for _, m := range d.recipe.Marks.Markers {
		if m.Frame == d.info().Number(index) {
			return m, true
		}
	}
	return marks.Marker{}, false
}

// addMarker marks a frame at once, so that it can be used while playing. A
// frame that has a marker gets a name instead.
func (d *document) addMarker() {
	index := d.playhead()
	if m, found := d.markerAt(index); found {
		d.askMarkerName(m)
		return
	}
	m := marks.Marker{Frame: d.info().Number(index), Name: fmt.Sprint("Marker ", len(d.recipe.Marks.Markers)+1)}
	d.edit("Add marker", func(r *recipe.Recipe) { r.Marks.Mark(m) })
	d.w.showNotice(notice{text: fmt.Sprintf("Marked frame %d. Press M again to name it.", m.Frame), offer: "Name…", accept: func() { d.askMarkerName(m) }})
}

func (d *document) askMarkerName(m marks.Marker) {
	d.w.notices.removeIf(func(n *notice) bool { return n.offer == "Name…" })
	d.w.askText("Marker", fmt.Sprintf("What happens in frame %d?", m.Frame), m.Name, "Name", func(text string) error {
		m.Name = strings.TrimSpace(text)
		if m.Name == "" {
			return errors.New("type a name")
		}
		d.edit("Name marker", func(r *recipe.Recipe) { r.Marks.Mark(m) })
		return nil
	})
}

func (d *document) removeMarker(n frame.Number) {
	d.edit("Remove marker", func(r *recipe.Recipe) { r.Marks.Unmark(n) })
}

func (f *finder) jumpToMarker(way direction) {
	markers := f.w.doc.markers()
	if jumpAmong(f.w.doc, len(markers), func(i int) int { return markers[i].index }, way) < 0 {
		f.noneFurther("marker", way, true)
	}
}
