//go:build !nogui

package export

import (
	"slices"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/workspace/marks"
)

// strobeRows are the form's choices for a stroboscopic picture.
type strobeRows struct {
	track         *ui.Select
	every, radius *ui.Entry
	view          *fyne.Container
}

func newStrobeRows(changed func(string)) *strobeRows {
	s := &strobeRows{track: ui.NewSelect([]string{""}, changed), every: ui.NewEntry("auto", nil), radius: ui.NewEntry("auto", nil)}
	s.every.OnChanged, s.radius.OnChanged = changed, changed
	s.view = ui.Column(formRow("Follow", s.track),
		formRow("Copies", ui.Row(ui.Label("every"), numberField(s.every), ui.Label("frames, out to"), numberField(s.radius), ui.Label("pixels from the track"))))
	return s
}

// offer lists a recording's tracks.
func (s *strobeRows) offer(tracks []marks.Track) {
	var names []string
	for _, t := range tracks {
		names = append(names, t.Name)
	}
	slices.SortFunc(names, natural.Compare)
	if len(names) == 0 {
		names = []string{"No track yet"}
	}
	s.track.Options = names
	s.track.SetEnabled(len(tracks) > 0)
	s.track.SetSelected(names[max(0, s.track.SelectedIndex())])
}

func (s *strobeRows) read() (strobe *export.Strobe, err error) {
	strobe = &export.Strobe{Track: s.track.Selected()}
	if strobe.Every, err = wholeIn(s.every, "the step between copies"); err != nil {
		return nil, err
	}
	strobe.Radius, err = wholeIn(s.radius, "the distance from the track")
	return strobe, err
}
