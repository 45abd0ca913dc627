//go:build !nogui

package app

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"reflect"
	"strings"

	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// The measurer holds the measuring tools, and which of their results is chosen.
// The results themselves are the marks of the recipe.
type measurer struct {
	w *window
	// chosen names a measurement or a track, or is empty.
	chosen string
	// readings has the value of each measurement, as it is shown.
	readings []string

	calibrate, axes *tool
	placers         map[marks.Kind]*tool
	// moving is the mark that is being dragged, as it is now, or nil.
	moving *marks.Measurement

	tracker *measureTracker
	plot    *measurePlot
	mapper  *measureMapper
	panel   *measurePanel
}

func addMeasure(w *window) {
	m := &measurer{w: w, placers: map[marks.Kind]*tool{}}
	m.addPlacers()
	m.tracker, m.plot, m.mapper = newMeasureTracker(m), newMeasurePlot(m), newMeasureMapper(m)
	m.panel = newMeasurePanel(m)
	w.addOverlay(m.mapper.draw)
	w.addOverlay(m.drawMarks)
	w.addOverlay(m.mapper.drawLabels)
	w.opened.add(func(*document) {
		m.chosen = ""
		m.refresh()
	})
	w.restreamed.add(func(*document) { m.refresh() })
	w.edited.add(func(e edit) {
		if e.before.Frames != e.doc.recipe.Frames || !reflect.DeepEqual(e.before.Marks, e.doc.recipe.Marks) {
			m.refresh()
		}
	})
}

func (m *measurer) marks() marks.Set { return m.w.doc.recipe.Marks }

func (m *measurer) edit(name string, change func(*marks.Set)) {
	m.w.doc.edit(name, func(r *recipe.Recipe) { change(&r.Marks) })
}

func (m *measurer) refresh() {
	if !m.marks().Has(m.chosen) {
		m.chosen = ""
	}
	m.readings = m.readings[:0]
	for _, measurement := range m.marks().Measurements {
		m.readings = append(m.readings, m.read(measurement))
	}
	m.panel.show()
	m.plot.update()
	m.w.picture.viewChanged()
}

func (m *measurer) read(measurement marks.Measurement) string {
	if measurement.Kind == marks.Region {
		return "brightness"
	}
	q, err := gauge.ScaleOf(m.marks()).Measure(m.w.doc.info(), measurement)
	switch {
	case errors.Is(err, gauge.ErrUnknownRate):
		return "needs the capture rate"
	case err != nil:
		return "no value"
	}
	return q.String()
}

// choose picks a result, and plots it if it has a plot.
func (m *measurer) choose(name string) {
	m.chosen = name
	if m.plot.suits() {
		m.plot.open()
	}
	m.refresh()
}

// visit is choose, and goes to where the result can be seen.
func (m *measurer) visit(name string) {
	d := m.w.doc
	var spot *marks.Spot
	if measurement := m.marks().Measurement(name); measurement != nil {
		spot = &measurement.Points[0]
	} else if t := m.marks().Track(name); len(t.Fixes) > 0 {
		if _, here := t.Find(d.info().Number(d.playhead())); !here {
			spot = &t.Fixes[0].Spot
		}
	}
	if spot != nil {
		index, _ := d.info().Index(spot.Frame)
		d.goTo(min(index, d.info().Frames-1))
	}
	m.choose(name)
}

func (m *measurer) remove() {
	m.edit("Delete "+m.chosen, func(s *marks.Set) { s.Remove(m.chosen) })
}

func (m *measurer) askName() {
	old := m.chosen
	m.w.askText("Rename", "The name is shown on the picture, and saved with the results.", old, "Rename", func(text string) error {
		name := strings.TrimSpace(text)
		switch {
		case name == old || !m.marks().Has(old):
			return nil
		case name == "":
			return errors.New("type a name")
		case m.marks().Has(name):
			return fmt.Errorf("%q is taken: choose another name", name)
		}
		m.chosen = name
		m.edit("Rename", func(s *marks.Set) {
			if measurement := s.Measurement(old); measurement != nil {
				measurement.Name = name
			} else {
				s.Track(old).Name = name
			}
		})
		return nil
	})
}

// complain shows why something cannot be measured, with the way out.
func (m *measurer) complain(err error) {
	if errors.Is(err, gauge.ErrUnknownRate) {
		m.w.showNotice(notice{text: measureNeedsRate, severity: caution, offer: "Set the rate…", accept: m.w.askCaptureRate})
	} else if err != nil && !errors.Is(err, context.Canceled) {
		m.w.warn(sentence(err))
	}
}

const (
	measureNeedsRate = "This needs the capture rate, which the file does not give."
	outsidePicture   = "That is outside the picture. Click on the picture itself."
)

var measurementColour = chart.Colour(2)

func trackColour(position int) color.NRGBA { return chart.Colour([]int{1, 0, 3, 4, 5}[position%5]) }
