package profile

import (
	"context"
	"fmt"
	"image"
	"slices"

	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/luma"
)

// Chart plots a kymograph with time running to the right, its contrast stretched.
// A long range is thinned out.
func (k Kymograph) Chart(ctx context.Context, ruler Ruler) (chart.Chart, error) {
	const columns = 1600
	k.Range.Step = max(1, k.Range.Step) * (k.Range.Len()/(2*columns) + 1)
	rows, err := k.Frame(ctx)
	if err != nil {
		return chart.Chart{}, err
	}
	var plane luma.Plane
	plane.Load(rows, image.Rect(0, 0, rows.Width, rows.Height))
	low, high := slices.Min(plane.Values()), slices.Max(plane.Values())

	unit, factor := ruler.Shown()
	c := chart.OverFrames("Kymograph", fmt.Sprintf("Distance (%s)", unit), k.Stream.Info(), k.Range)
	first, last := c.Frames.Value(k.Range.First), c.Frames.Value(k.Range.Last)
	picture := image.NewGray(image.Rect(0, 0, columns, rows.Width))
	samples := make([]int, rows.Width)
	for i := range samples {
		samples[i] = ruler.sampleAt(ruler.length() * (float64(i) + 0.5) / float64(len(samples)))
	}
	for x := range columns {
		// Columns are even in time, whatever frames are missing.
		index := c.Frames.Index(first + (last-first)*float64(x)/(columns-1))
		row := plane.Row(max(0, min(rows.Height-1, (index-k.Range.First)/k.Range.Step)))
		for i, sample := range samples {
			v := row[sample]
			picture.Pix[(rows.Width-1-i)*picture.Stride+x] = uint8(255 * (v - low) / max(1, high-low))
		}
	}
	c.Picture = &chart.Picture{Image: picture, Left: first, Right: last, Top: ruler.length() * factor}
	return c, nil
}
