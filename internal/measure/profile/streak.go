package profile

import (
	"context"
	"fmt"
	"image"
	"slices"

	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/luma"
)

// Chart plots a kymograph with time running to the right, its contrast stretched,
// for pixels of the given length. A long range is thinned out.
func (k Kymograph) Chart(ctx context.Context, pixel float64, unit gauge.Unit) (chart.Chart, error) {
	const columns = 1600
	k.Range.Step = max(1, k.Range.Step) * (k.Range.Len()/(2*columns) + 1)
	rows, err := k.Frame(ctx)
	if err != nil {
		return chart.Chart{}, err
	}
	var plane luma.Plane
	plane.Load(rows, image.Rect(0, 0, rows.Width, rows.Height))
	low, high := slices.Min(plane.Values()), slices.Max(plane.Values())

	length := k.To.Sub(k.From).Length() * pixel
	unit, factor := unit.Suited(length)
	c := chart.OverFrames("Kymograph", fmt.Sprintf("Distance (%s)", unit), k.Stream.Info(), k.Range)
	first, last := c.Frames.Value(k.Range.First), c.Frames.Value(k.Range.Last)
	picture := image.NewGray(image.Rect(0, 0, columns, rows.Width))
	for x := range columns {
		// Columns are even in time, whatever frames are missing.
		index := c.Frames.Index(first + (last-first)*float64(x)/(columns-1))
		for i, v := range plane.Row(max(0, min(rows.Height-1, (index-k.Range.First)/k.Range.Step))) {
			picture.Pix[(rows.Width-1-i)*picture.Stride+x] = uint8(255 * (v - low) / max(1, high-low))
		}
	}
	c.Picture = &chart.Picture{Image: picture, Left: first, Right: last, Top: length * factor}
	return c, nil
}
