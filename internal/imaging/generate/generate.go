// Package generate makes recordings from a formula: gen:demo, gen:noise and
// gen:mandelbrot. A frame depends only on the name and its index.
package generate

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// Prefix begins the name of every generator.
const Prefix = "gen:"

// maxFrames keeps times and frame numbers far from overflow.
const maxFrames = 100_000_000

// options are what may follow a generator's name.
type options struct {
	width, height, frames int
	seed                  uint64
}

// A painter overwrites f with one frame. It is safe for concurrent use.
type painter func(ctx context.Context, index int, f *frame.Frame) error

// A generator returns its painter, and adds what it knows to info.
type generator struct {
	defaults options
	open     func(o options, info *frame.Info) painter
}

var generators = map[string]generator{
	"demo":       {options{width: 1024, height: 768, frames: eventFrames, seed: 1}, openDemo},
	"noise":      {options{width: 640, height: 480, frames: 300, seed: 1}, openNoise},
	"mandelbrot": {options{width: 640, height: 480, frames: 300, seed: 1}, openMandelbrot},
}

// Open returns the recording that a name such as gen:demo,size=640x480 stands for.
func Open(name string) (frame.Source, error) {
	g, o, err := parse(name)
	if err != nil {
		return nil, err
	}
	s := &source{info: frame.Info{
		Layout: o.layout(), Name: name, Format: "generator", Codec: "raw", Frames: o.frames, Timeline: frame.Steady{},
		Metadata: []frame.Field{{Name: "Seed", Value: strconv.FormatUint(o.seed, 10)}},
	}}
	s.paint = g.open(o, &s.info)
	return s, nil
}

func parse(name string) (generator, options, error) {
	parts := strings.Split(strings.TrimPrefix(name, Prefix), ",")
	g, known := generators[parts[0]]
	if !known || !strings.HasPrefix(name, Prefix) {
		return g, options{}, fmt.Errorf("%q names no generator: use gen:demo, gen:noise or gen:mandelbrot", name)
	}
	o := g.defaults
	for _, part := range parts[1:] {
		if err := o.set(part); err != nil {
			return g, o, fmt.Errorf("%s: %w", name, err)
		}
	}
	return g, o, nil
}

func (o *options) set(option string) error {
	key, value, _ := strings.Cut(strings.TrimSpace(option), "=")
	var err error
	switch key {
	case "size":
		width, height, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(value), "x")
		if o.width, err = strconv.Atoi(width); err == nil {
			o.height, err = strconv.Atoi(height)
		}
		if err != nil {
			return fmt.Errorf("size is %q: write WxH, as in size=640x480", value)
		}
		if err := o.layout().Validate(); err != nil {
			return fmt.Errorf("size: %w", err)
		}
	case "frames":
		o.frames, err = strconv.Atoi(value)
		if err != nil || o.frames < 1 || o.frames > maxFrames {
			return fmt.Errorf("frames is %q: use a whole number from 1 to %d", value, maxFrames)
		}
	case "seed":
		if o.seed, err = strconv.ParseUint(value, 10, 64); err != nil {
			return fmt.Errorf("seed is %q: use a whole number from 0 up", value)
		}
	default:
		return fmt.Errorf("%q is not an option: use size=WxH, frames=N or seed=N", option)
	}
	return nil
}

func (o options) layout() frame.Layout {
	return frame.Layout{Width: o.width, Height: o.height, Bits: 8, Pixel: frame.Grey}
}

type source struct {
	info  frame.Info
	paint painter
}

func (s *source) Info() *frame.Info { return &s.info }
func (s *source) BatchSize() int    { return 1 }
func (s *source) Close() error      { return nil }

func (s *source) Read(ctx context.Context, batch []frame.Request) {
	for i := range batch {
		batch[i].Err = s.paint(ctx, batch[i].Index, batch[i].Frame)
	}
}
