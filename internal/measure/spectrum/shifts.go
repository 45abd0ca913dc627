package spectrum

import (
	"context"
	"image"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/scheduler"
)

// shifts is the digest.Reducer that gives two numbers for each cell: how far it
// has moved from the mean picture across its strongest edges, and along them.
// Its unit is a pixel's height. The measure is linear, so it is true only for
// shifts below a pixel or so.
type shifts struct {
	digest.Grid
	// weights holds a pair for each pixel of each cell.
	weights [][][2]float32
	planes  sync.Pool
}

func newShifts(mean *luma.Plane, grid digest.Grid, aspect float64) *shifts {
	s := &shifts{Grid: grid, planes: sync.Pool{New: func() any { return new(luma.Plane) }}}
	for i := range grid.Cells() {
		s.weights = append(s.weights, shiftWeights(mean, grid.Cell(i), aspect))
	}
	return s
}

// meanPicture averages frames at steps of the golden ratio, which keep time with
// no vibration. It has a border of two pixels. With it come the slopes of those frames.
func meanPicture(ctx context.Context, stream *scheduler.Stream, r frame.Range, grid digest.Grid) (*luma.Plane, []slopes, error) {
	const frames = 32
	cursor := stream.NewCursor(scheduler.Background)
	defer cursor.Close()
	area := image.Rect(0, 0, stream.Info().Width, stream.Info().Height).Inset(-2)
	var mean, one luma.Plane
	mean.Reshape(area)
	inFrames := make([]slopes, grid.Cells())
	for i := range frames {
		_, share := math.Modf(float64(i) * math.Phi)
		lease, err := cursor.Get(ctx, r.At(int(share*float64(r.Len()))))
		if err != nil {
			return nil, nil, err
		}
		one.Load(lease.Frame(), area)
		lease.Release()
		floats.AddScaled(mean.Values(), 1.0/frames, one.Values())
		addSlopes(inFrames, 1.0/frames, &one, grid)
	}
	return &mean, inFrames, nil
}

func shiftWeights(mean *luma.Plane, cell image.Rectangle, aspect float64) [][2]float32 {
	var value, dx, dy []float64
	at := func(x, y int) float64 { return mean.Row(y + 2)[x+2] }
	for y := cell.Min.Y; y < cell.Max.Y; y++ {
		for x := cell.Min.X; x < cell.Max.X; x++ {
			value = append(value, at(x, y))
			dx = append(dx, (8*(at(x+1, y)-at(x-1, y))-at(x+2, y)+at(x-2, y))/12/aspect)
			dy = append(dy, (8*(at(x, y+1)-at(x, y-1))-at(x, y+2)+at(x, y-2))/12)
		}
	}
	// What a change of light could explain is no shift.
	for _, v := range [][]float64{value, dx, dy} {
		floats.AddConst(-floats.Sum(v)/float64(len(v)), v)
	}
	for _, d := range [][]float64{dx, dy} {
		floats.AddScaled(d, -floats.Dot(d, value)/(floats.Dot(value, value)+1e-9), value)
	}
	xx, yy, xy := floats.Dot(dx, dx), floats.Dot(dy, dy), floats.Dot(dx, dy)
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	strong := xx*cos*cos + 2*xy*sin*cos + yy*sin*sin + 1e-3*float64(len(value))
	// Along a straight edge nothing can be seen, and the weights fade out.
	weak := max(xx+yy-strong, strong/10)
	weights := make([][2]float32, len(value))
	for i := range weights {
		weights[i] = [2]float32{float32((dx[i]*cos + dy[i]*sin) / strong), float32((dy[i]*cos - dx[i]*sin) / weak)}
	}
	return weights
}

func (s *shifts) Len() int { return 2 * s.Cells() }

func (s *shifts) Reduce(f *frame.Frame, out []float32) {
	plane := s.planes.Get().(*luma.Plane)
	defer s.planes.Put(plane)
	for i, weights := range s.weights {
		plane.Load(f, s.Cell(i))
		var across, along float64
		for k, v := range plane.Values()[:len(weights)] {
			across += v * float64(weights[k][0])
			along += v * float64(weights[k][1])
		}
		out[2*i], out[2*i+1] = float32(across), float32(along)
	}
}
