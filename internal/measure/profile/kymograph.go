package profile

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/scheduler"
)

// A Kymograph has a row for each frame of a range, and a column for each sample
// of a line.
type Kymograph struct {
	Line
	Stream   *scheduler.Stream
	Range    frame.Range
	Progress progress.Func
}

func (k Kymograph) layout() frame.Layout {
	l := k.Stream.Info().Layout
	l.Width, l.Height = k.Len(), k.Range.Len()
	if l.Pixel.IsBayer() {
		l.Pixel = frame.Grey
	}
	return l
}

// Frame returns the kymograph in memory.
func (k Kymograph) Frame(ctx context.Context) (*frame.Frame, error) {
	if err := k.Check(k.Stream.Info().Layout); err != nil {
		return nil, err
	}
	rows := k.rows(ctx)
	defer rows.cursor.Close()
	out := frame.New(k.layout())
	for y := 0; y < out.Height && rows.err == nil; y++ {
		for i, v := range rows.row(y) {
			out.SetSample(i/out.Channels(), y, i%out.Channels(), uint16(math.Round(v)))
		}
	}
	return out, rows.err
}

// WritePNG writes the values unscaled, in 8 or 16 bits, holding one row at a time.
func (k Kymograph) WritePNG(ctx context.Context, w io.Writer) error {
	if err := k.Check(k.Stream.Info().Layout); err != nil {
		return err
	}
	rows := k.rows(ctx)
	defer rows.cursor.Close()
	if err := png.Encode(w, rows); err != nil {
		return err
	}
	return rows.err
}

// Table has a row for each frame, and a column for each sample and channel. A
// column is named by its distance along the line.
func (k Kymograph) Table(ctx context.Context, ruler Ruler) (*table.Table, error) {
	info := k.Stream.Info()
	if err := k.Check(info.Layout); err != nil {
		return nil, err
	}
	rows := k.rows(ctx)
	defer rows.cursor.Close()
	columns, channels := []string{"frame", "time_s"}, []string{"value"}
	if rows.shape.Channels() > 1 {
		channels = colours
	}
	for _, distance := range ruler.Distances {
		for _, channel := range channels {
			columns = append(columns, fmt.Sprintf("%s_at_%.6g_%s", channel, distance, ruler.Scale.Unit()))
		}
	}
	out := table.New(columns...)
	for y := 0; y < k.Range.Len() && rows.err == nil; y++ {
		cells := table.FrameCells(info, k.Range.At(y))
		for _, v := range rows.row(y) {
			cells = append(cells, table.Number(v))
		}
		out.Add(cells...)
	}
	return out, rows.err
}

// kymographRows is an image that reads a frame when its row is first asked for.
type kymographRows struct {
	Kymograph
	ctx    context.Context
	cursor *scheduler.Cursor
	shape  frame.Layout
	y      int
	values []float64
	// err is the first failure. The rows after it are meaningless.
	err error
}

func (k Kymograph) rows(ctx context.Context) *kymographRows {
	shape := k.layout()
	return &kymographRows{
		Kymograph: k, ctx: ctx, cursor: k.Stream.NewPass(scheduler.Background, k.Range),
		shape: shape, y: -1, values: make([]float64, shape.Width*shape.Channels()),
	}
}

func (r *kymographRows) row(y int) []float64 {
	if y == r.y || r.err != nil {
		return r.values
	}
	var lease *scheduler.Lease
	if lease, r.err = r.cursor.Get(r.ctx, r.Range.At(y)); r.err == nil {
		r.y, r.values = y, r.read(r.values[:0], lease.Frame())
		lease.Release()
		r.Progress.Report(progress.Report{Doing: "Reading", Done: y + 1, Total: r.shape.Height})
	}
	return r.values
}

func (r *kymographRows) Bounds() image.Rectangle {
	return image.Rect(0, 0, r.shape.Width, r.shape.Height)
}

// Opaque spares the encoder a pass over every pixel.
func (r *kymographRows) Opaque() bool { return true }

func (r *kymographRows) ColorModel() color.Model {
	return [2][2]color.Model{{color.GrayModel, color.Gray16Model}, {color.RGBAModel, color.RGBA64Model}}[r.shape.Channels()/3][r.shape.SampleBytes()-1]
}

func (r *kymographRows) At(x, y int) color.Color {
	channels := r.shape.Channels()
	var rgb [3]uint16
	for i := range rgb {
		rgb[i] = uint16(math.Round(r.row(y)[x*channels+i%channels]))
		if r.shape.Bits <= 8 {
			rgb[i] *= 0x101
		}
	}
	return color.RGBA64{rgb[0], rgb[1], rgb[2], 0xffff}
}
