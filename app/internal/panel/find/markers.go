//go:build !nogui

package find

import (
	"fmt"
	"slices"

	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// addMarker marks a frame at once, so that it can be used while playing. A
// frame that has a marker gets a name instead.
func (f *finder) addMarker() {
	r, index := f.ws.Leader, f.ws.Playhead()
	if m, found := r.MarkerAt(index); found {
		f.askMarkerName(r, m)
		return
	}
	m := r.AddMarker(index)
	f.ws.Tell(workspace.Notice{Text: fmt.Sprintf("Marked frame %d.", m.Frame), Offer: "Name…", Accept: func() { f.askMarkerName(r, m) },
		Lapsed: func() bool { return !slices.Contains(r.Marks().Markers, m) }})
}

func (f *finder) askMarkerName(r *workspace.Recording, m marks.Marker) {
	f.Dialogs.AskText("Marker", fmt.Sprintf("What happens in frame %d?", m.Frame), m.Name, "Name", func(text string) error { return r.NameMarker(m.Frame, text) })
}

func (f *finder) jumpToMarker(way direction) {
	markers := f.ws.Leader.Markers()
	if jumpAmong(f.ws, len(markers), func(i int) int { return markers[i].Index }, way) < 0 {
		f.noneFurther("marker", way, true)
	}
}
