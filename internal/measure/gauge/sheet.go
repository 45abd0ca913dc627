package gauge

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/sheet"
	"example.org/jlx/internal/workspace/marks"
)

// Sheet lists the distances, angles and speeds among the measurements.
func (s Scale) Sheet(info *frame.Info, measurements []marks.Measurement) *sheet.Sheet {
	out := sheet.New("name", "kind", "first_frame", "last_frame", "value", "uncertainty", "unit", "problem")
	for _, m := range measurements {
		if m.Kind == marks.Line || m.Kind == marks.Region {
			continue
		}
		row := []sheet.Cell{sheet.Text(m.Name), sheet.Text(string(m.Kind)), sheet.Whole(m.Points[0].Frame), sheet.Whole(m.Points[len(m.Points)-1].Frame)}
		if q, err := s.Measure(info, m); err != nil {
			out.Add(append(row, sheet.Cell{}, sheet.Cell{}, sheet.Cell{}, sheet.Text(err.Error()))...)
		} else {
			out.Add(append(row, sheet.Number(q.Value), sheet.Number(q.Uncertainty), sheet.Text(string(q.Unit)), sheet.Cell{})...)
		}
	}
	return out
}
