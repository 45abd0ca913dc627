package filter

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/frame"
)

// A flatField subtracts the dark picture, and gives each sample the gain that
// would make the flat picture even. Each colour keeps its mean.
type flatField struct {
	perFrame
	dark, gain []float64
}

func newFlatField(ctx context.Context, in input, values []string) (frame.Stage, error) {
	s := &flatField{perFrame: in.output(in.Layout)}
	light, err := s.average(ctx, in, values[0])
	if err != nil {
		return nil, fmt.Errorf("FLAT: %w", err)
	}
	if values[1] == "" {
		s.dark = make([]float64, len(light))
	} else if s.dark, err = s.average(ctx, in, values[1]); err != nil {
		return nil, fmt.Errorf("DARK: %w", err)
	}
	// The gains move the level at which a pixel saturates, and a dark picture holds the black level.
	s.info.White = 0
	if values[1] != "" {
		s.info.Black = 0
	}

	var sums, counts [4]float64
	for i := range light {
		light[i] -= s.dark[i]
		sums[colourOf(in.Layout, i)] += light[i]
		counts[colourOf(in.Layout, i)]++
	}
	if sums[0]+sums[1]+sums[2]+sums[3] <= 0 {
		return nil, errors.New("FLAT has no light above the dark level: use a picture of the empty, lit scene, and name it first")
	}
	s.gain = light
	for i, level := range light {
		// A dead pixel says nothing about its gain.
		s.gain[i] = 1
		if c := colourOf(in.Layout, i); level > 0 && sums[c] > 0 {
			s.gain[i] = sums[c] / counts[c] / level
		}
	}
	return s, nil
}

// colourOf returns the channel of a sample, or its place in a mosaic's cell.
func colourOf(l frame.Layout, i int) int {
	if l.Pixel.IsBayer() {
		return i/l.Width&1<<1 | i%l.Width&1
	}
	return i % l.Channels()
}

// average returns the mean of all frames of another recording.
func (s *flatField) average(ctx context.Context, in input, name string) ([]float64, error) {
	if in.Open == nil {
		return nil, errors.New("other recordings cannot be opened here")
	}
	src, err := in.Open(ctx, name)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	other := input{Info: src.Info(), Options: in.Options, stream: in.stream.Scheduler().Open(src)}
	defer other.stream.Close()
	if other.Width != in.Width || other.Height != in.Height || other.Channels() != in.Channels() || other.Frames == 0 {
		return nil, fmt.Errorf("%s has %d frames of %v, but the frames here are %v: use pictures of the same size and kind, and put flatfield before filters that change those",
			name, other.Frames, other.Layout, in.Layout)
	}
	s.info.Files = append(s.info.Files, other.Files...)

	sums := make([]float64, in.Size()/in.SampleBytes())
	err = other.each(ctx, other.All(), "Averaging "+other.Name, func(f *frame.Frame) {
		if f.Bits > 8 {
			accumulate(sums, f.Pix16())
		} else {
			accumulate(sums, f.Pix)
		}
	})
	for i := range sums {
		sums[i] /= float64(other.Frames)
	}
	return sums, err
}

func accumulate[T sample](sums []float64, samples []T) {
	for i, v := range samples {
		sums[i] += float64(v)
	}
}

func (s *flatField) Compute(ctx context.Context, _ int, inputs []*frame.Frame, out *frame.Frame) error {
	n := out.Width * out.Channels()
	return eachRow(ctx, out, func(y int) {
		if out.Bits > 8 {
			flatten(as[uint16](out.Row(y)), as[uint16](inputs[0].Row(y)), s.dark[y*n:], s.gain[y*n:], int(out.Max()))
		} else {
			flatten(out.Row(y), inputs[0].Row(y), s.dark[y*n:], s.gain[y*n:], int(out.Max()))
		}
	})
}

func flatten[T sample](out, in []T, dark, gain []float64, full int) {
	out, dark, gain = out[:len(in)], dark[:len(in)], gain[:len(in)]
	for i, v := range in {
		// The conversion forbids a fused operation, so all processors round alike.
		level := int(float64((float64(v)-dark[i])*gain[i]) + 0.5)
		limit := full
		if int(v) > full {
			limit = int(^T(0))
		}
		out[i] = T(max(0, min(level, limit)))
	}
}
