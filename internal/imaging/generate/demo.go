package generate

import (
	"context"
	"fmt"
	"math"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// The demo is in millimetres and milliseconds, from the place and time of impact.
const (
	gravity     = 9.81e-3
	dropRadius  = 2.2
	impactSpeed = 1.4
	fallTime    = impactSpeed / gravity
	// sceneSize is the side of the square that every picture shows.
	sceneSize = 48.0

	// A recording of eventFrames holds the event and no more: it begins leadTime
	// before the impact, with the drop in view, and lasts eventTime.
	eventFrames = 500
	eventTime   = 200.0
	leadTime    = 22.0
)

// A Demo holds the true values behind gen:demo, to check measurements against.
type Demo struct {
	options
	camera   camera
	timeline frame.Steady
}

// DemoOf returns the true values of a name such as gen:demo,size=640x480.
func DemoOf(name string) (Demo, error) {
	_, o, err := parse(name)
	return newDemo(o), err
}

func newDemo(o options) Demo {
	// Fewer frames slow the camera down; more of them are spent waiting.
	rate := roundRate(1000 * float64(min(o.frames, eventFrames)) / eventTime)
	waiting := max(0, o.frames-eventFrames) * 2 / 5
	return Demo{options: o, camera: newCamera(o.width, o.height), timeline: frame.Steady{
		First:   -frame.Number(waiting + int(leadTime*rate/1000)),
		Rate:    frame.Rate(rate),
		Shutter: 5 * frame.Microsecond,
	}}
}

// roundRate rounds down to a rate that a person would set.
func roundRate(rate float64) float64 {
	best := 1.0
	for decade := 1.0; decade <= rate; decade *= 10 {
		for _, digits := range []float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 8} {
			if digits*decade <= rate {
				best = digits * decade
			}
		}
	}
	return best
}

// MillimetresPerPixel returns the scale in the plane of the drop and the ruler.
func (d Demo) MillimetresPerPixel() float64 { return 1 / d.camera.scale }

// Drop returns the centre and radius of the drop in pixels, in frame 0 or before.
func (d Demo) Drop(n frame.Number) (x, y, radius float64) {
	b := d.camera.ball(point{z: dropHeight(d.time(n))}, dropRadius)
	return b.x, b.y, b.radius
}

func (d Demo) time(n frame.Number) float64 { return 1000 * float64(n) / float64(d.timeline.Rate) }

// dropHeight is that of the centre. The drop hangs from a needle until it falls.
func dropHeight(t float64) float64 {
	t = max(t, -fallTime)
	return dropRadius - impactSpeed*t - gravity*t*t/2
}

func openDemo(o options, info *frame.Info) painter {
	d := newDemo(o)
	info.Timeline, info.Rate, info.Triggered = d.timeline, d.timeline.Rate, true
	info.Metadata = append(info.Metadata,
		frame.Field{Name: "Scene", Value: fmt.Sprintf("A drop of %v mm hits a pool at %v m/s", 2*dropRadius, impactSpeed)},
		frame.Field{Name: "Scale", Value: units.Significant(d.MillimetresPerPixel(), 6) + " mm per pixel"})
	still := sync.OnceValue(func() *backdrop { return newBackdrop(d.camera, o.layout()) })
	splash := newSplash(o.seed)
	return func(ctx context.Context, index int, f *frame.Frame) error {
		t := d.time(d.timeline.Number(index))
		if err := still().paint(ctx, f, t); err != nil {
			return err
		}
		for _, mirrored := range []bool{true, false} {
			c := canvas{Frame: f, camera: d.camera, behind: still().light, mirrored: mirrored}
			c.paintLiquid(splash, t)
		}
		sensor := newRandom(o.seed, index)
		return eachRow(ctx, f, func(_ int, row []byte) { sensor.expose(row) })
	}
}

// smoothStep rises gently from 0 at from to 1 at to, which may be the smaller.
func smoothStep(from, to, v float64) float64 {
	s := unit((v - from) / (to - from))
	return s * s * (3 - 2*s)
}

func unit(v float64) float64 {
	switch {
	case v > 1:
		return 1
	case v > 0:
		return v
	}
	return 0
}

func mix(a, b, part float64) float64 { return a + (b-a)*part }

func bell(v, width float64) float64 { return math.Exp(-v * v / (width * width)) }
