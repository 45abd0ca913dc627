package motion

import (
	"iter"

	"example.org/jlx/internal/measure/table"
)

// rows yields the frame and time of each row of a table, in order, with the place of its
// values, or else why it has none.
func (c *course) rows() iter.Seq2[int, missingFrame] {
	return func(yield func(place int, f missingFrame) bool) {
		missing := c.missing
		for i := 0; i < len(c.numbers) || len(missing) > 0; {
			place, f := -1, missingFrame{}
			if len(missing) > 0 && (i == len(c.numbers) || missing[0].number < c.numbers[i]) {
				f, missing = missing[0], missing[1:]
			} else {
				place, f = i, missingFrame{number: c.numbers[i], seconds: c.Seconds[i]}
				i++
			}
			if !yield(place, f) {
				return
			}
		}
	}
}

// cell returns the value at a place, and nothing for a row without one.
func cell(values []float64, place int) table.Cell {
	if place < 0 {
		return table.Cell{}
	}
	return table.Number(values[place])
}

func lostCell(place int, f missingFrame) table.Cell {
	if place < 0 && !f.offPlane {
		return table.Whole(1)
	}
	return table.Whole(0)
}

// Table lists treated motions, one after the other, with a row for each frame. Positions
// are as tracked, unless they are filtered. Where a feature was lost they are empty.
func Table(motions ...*Motion) *table.Table {
	columns := []string{"frame", "time_s", "x", "y", "vx", "vy", "ax", "ay", "quality", "lost", "track"}
	inBursts := len(motions) > 0 && motions[0].info.Bursts.Length > 0
	if inBursts {
		columns = append(columns, "burst")
	}
	out := table.New(append(columns, "angle_deg", "angular_rate_deg_s", "speed")...)
	var cells []table.Cell
	for k, m := range motions {
		name := table.Whole(k + 1)
		if m.Name != "" {
			name = table.Text(m.Name)
		}
		speeds := m.each(m.speed)
		for i, f := range m.rows() {
			quality := table.Whole(0)
			if i >= 0 {
				quality = table.Number(m.Fixes[i].Quality)
			}
			cells = append(cells[:0], table.Whole(f.number), table.Number(f.seconds), cell(m.X.reported(), i), cell(m.Y.reported(), i),
				cell(m.X.Smooth[Velocity], i), cell(m.Y.Smooth[Velocity], i), cell(m.X.Smooth[Acceleration], i), cell(m.Y.Smooth[Acceleration], i),
				quality, lostCell(i, f), name)
			if inBursts {
				cells = append(cells, table.Whole(m.info.Bursts.Of(f.number)+1))
			}
			out.Add(append(cells, cell(m.Angle.reported(), i), cell(m.Angle.Smooth[Velocity], i), cell(speeds, i))...)
		}
	}
	return out
}

// A column is a name, and a value for each frame.
type column struct {
	name   string
	values []float64
}

func (c *course) table(columns ...column) *table.Table {
	names := []string{"frame", "time_s"}
	for _, col := range columns {
		names = append(names, col.name)
	}
	out := table.New(append(names, "lost")...)
	for i, f := range c.rows() {
		cells := []table.Cell{table.Whole(f.number), table.Number(f.seconds)}
		for _, col := range columns {
			cells = append(cells, cell(col.values, i))
		}
		out.Add(append(cells, lostCell(i, f))...)
	}
	return out
}
