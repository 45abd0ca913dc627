//go:build peers

package main

import (
	"context"
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cli/speed"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/gpu"
	"example.org/jlx/internal/gpu/driver"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

// cameraScene is the headline scene cut to the size of the JLX camera's frames.
func cameraScene(frames int) scene {
	whole := loadScene(headlineScene)
	s := scene{Layout: whole.Layout, name: whole.name}
	s.Width, s.Height = 1696, 1710
	for _, from := range whole.frames {
		f := frame.New(s.Layout)
		for y := range s.Height {
			copy(f.Row(y), from.Row(y))
		}
		s.frames = append(s.frames, f)
	}
	return s.lengthen(frames)
}

// A viewer does what the window does, short of the screen.
type viewer struct {
	*player.Player
	changed  chan struct{}
	renderer render.Renderer
	screen   *image.RGBA
}

func (v *viewer) draw(f *frame.Frame) {
	v.renderer.Draw(v.screen, f, render.Fit(render.Shape{Point: image.Pt(f.Width, f.Height)}, v.screen.Rect), render.Settings{}, render.Fine)
}

// await gives a command, and returns the time until that frame has been drawn.
func (v *viewer) await(index int, command func()) time.Duration {
	began := time.Now()
	var moment player.Moment
	defer moment.Release()
	command()
	for {
		if v.Take(&moment) && moment.Pictures[0].Index == index {
			check(moment.Pictures[0].Err)
			v.draw(moment.Pictures[0].Lease.Frame())
			v.Painted(&moment)
			return time.Since(began)
		}
		<-v.changed
	}
}

// A seeker is a viewer of an endless recording, on a scheduler of its own.
type seeker struct {
	*viewer
	file    frame.Source
	stream  *scheduler.Stream
	drawing time.Duration
	// index is the frame last asked for.
	index int
}

func newSeeker(file frame.Source, config scheduler.Config) *seeker {
	v := &viewer{changed: make(chan struct{}, 1), screen: image.NewRGBA(image.Rect(0, 0, 1280, 650))}
	first := must(frame.Read(ctx, file, 0))
	s := &seeker{viewer: v, file: file, drawing: race(20, func() { v.draw(first) })[0]}
	s.stream = scheduler.New(config).Open(must(speed.Repeat(file)))
	v.Player = player.New(s.stream, func() {
		select {
		case v.changed <- struct{}{}:
		default:
		}
	})
	// The system is slow to hand out memory the first time.
	time.Sleep(5 * time.Second)
	return s
}

func (s *seeker) close() {
	s.Close()
	s.stream.Scheduler().Close()
}

func (s *seeker) seeks(what string) row {
	var waits, singles speed.Waits
	random := rand.New(rand.NewPCG(1, uint64(s.index)))
	for n := range 400 {
		if n%50 == 0 {
			// These go first on the same scheduler, so other work stands aside for them.
			singles = append(singles, must(speed.Singles(ctx, s.stream.Scheduler(), s.file, 0))...)
		}
		s.index = 1000 + random.IntN(1e9)
		waits = append(waits, s.await(s.index, func() { s.Seek(s.index) }))
		time.Sleep(time.Duration(random.IntN(60)) * time.Millisecond)
	}
	single := singles.Percentile(50)
	return waitRow(what, waits, 2*single+s.drawing, fmt.Sprintf("two decodes of %s and a render", milliseconds(single)))
}

func measureSeeks() []row {
	camera := cameraScene(48)
	file := must(container.Open(camera.convert("jlx")))
	defer file.Close()
	withGPU := seeksWithGPU(file)
	s := newSeeker(file, scheduler.Config{})
	defer s.close()
	rows := []row{s.seeks("seek during prefetching"), withGPU}
	stop := exportMeanwhile(s.stream)
	rows = append(rows, s.seeks("seek during an export"))
	stop()
	var steps speed.Waits
	for range 300 {
		s.index--
		steps = append(steps, s.await(s.index, func() { s.Step(-1) }))
		time.Sleep(time.Second / 60)
	}
	peer := ffv1Seek(camera)
	return append(rows, waitRow("step back, key held", steps, peer, "ffmpeg's"), row{"ffmpeg on FFV1, seek or step back, mean", milliseconds(peer), ""})
}

func seeksWithGPU(file frame.Source) row {
	device := gpu.Start(gpu.Options{Threads: runtime.NumCPU(), Memory: scheduler.DefaultMemory, Manners: driver.Manners{LowPriority: true}})
	defer device.Close()
	device.AwaitCheck(ctx)
	name, usable := device.Name()
	if !usable {
		return row{"the same with --gpu", "no OpenCL device", ""}
	}
	s := newSeeker(file, scheduler.Config{GPU: device})
	defer s.close()
	return s.seeks("the same with --gpu on " + name)
}

func waitRow(what string, waits speed.Waits, reference time.Duration, name string) row {
	worst := waits.Percentile(99)
	return row{what + ", median and 99th percentile", milliseconds(waits.Percentile(50)) + ", " + milliseconds(worst),
		fmt.Sprintf("%.2f of %s", worst.Seconds()/reference.Seconds(), name)}
}

// exportMeanwhile writes PNG files, as the window would, until it is stopped.
func exportMeanwhile(st *scheduler.Stream) (stop func()) {
	exporting, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() {
		for first := 0; exporting.Err() == nil; first += 1000 {
			job := export.Job{Input: export.Input{Stream: st}, Range: frame.Range{First: first, Last: first + 999},
				Target: export.Target{Format: export.PNG, Path: filepath.Join(scratch, "png"), Sequence: true}}
			job.LeaveOneThread()
			if err := job.Run(exporting, nil); exporting.Err() == nil {
				check(err)
			}
		}
	})
	return func() { cancel(); running.Wait() }
}

// ffv1Seek returns the mean time in which ffmpeg reaches one frame of an FFV1
// file in groups of 12, its default, on all cores and without its start-up.
// A step back costs the same, since it keeps no frames.
func ffv1Seek(s scene) time.Duration {
	const groupOfPictures = 12
	path := s.transcode("seek.mkv", "-c:v", "ffv1", "-level", "3", "-g", fmt.Sprint(groupOfPictures))
	var tasks []func()
	for k := range groupOfPictures {
		at := fmt.Sprint(float64(groupOfPictures+k) / 25)
		tasks = append(tasks, func() { ffmpeg("-probesize", "32", "-ss", at, "-i", path, "-frames", "1", "-f", "null", "-") })
	}
	startUp := race(3, func() { ffmpeg("-probesize", "32", "-i", path, "-c", "copy", "-frames", "1", "-f", "null", "-") })[0]
	return speed.Waits(race(1, tasks...)).Mean() - startUp
}
