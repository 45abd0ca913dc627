//go:build !nogui

package app

import (
	"fmt"
	"image"
	"runtime"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"golang.org/x/sys/unix"

	"example.org/jlx/app/internal/mainloop"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

func cpuTime(clock int32) time.Duration {
	var t unix.Timespec
	_ = unix.ClockGettime(clock, &t)
	return time.Duration(t.Nano())
}

// BenchmarkScreen gives the median processor time for a picture, from a frame in the cache until Fyne
// would upload it: on the window's goroutine, and in the whole process.
func BenchmarkScreen(b *testing.B) {
	large, small := image.Pt(3840, 2000), image.Pt(1280, 650)
	for _, l := range []frame.Layout{
		{Width: 2560, Height: 1600, Bits: 12, Pixel: frame.BayerGBRG},
		{Width: 2560, Height: 1600, Bits: 8, Pixel: frame.BayerGBRG},
		{Width: 1696, Height: 1710, Bits: 8, Pixel: frame.Grey},
		{Width: 1920, Height: 1080, Bits: 8, Pixel: frame.RGB},
	} {
		b.Run(fmt.Sprintf("%dx%d-%s-%d", l.Width, l.Height, l.Pixel, l.Bits), func(b *testing.B) {
			newUser(b)
			const frames = 8
			r := startRigWith(b, scheduler.Config{Threads: 2, Memory: 256 << 20}, noisyFile(b, l, frames))
			r.ws.Player.SetRepeat(player.Loop)
			step := func() { r.ws.GoTo((r.ws.Leader.Shown.Index + 1) % frames) }
			run := func(name string, view image.Point, change func(*recipe.Recipe), next func()) {
				b.Run(fmt.Sprintf("%dx%d-%s", view.X, view.Y, name), func(b *testing.B) {
					r.host.Resize(r.canvas.Size().Subtract(r.picture.Size()).Add(fyne.NewSize(float32(view.X), float32(view.Y))))
					r.ws.Leader.Edit(name, change)
					r.timePictures(b, next)
					r.ws.Player.Pause()
					r.settle()
				})
			}
			plain := func(next *recipe.Recipe) { next.Display, next.Overlays = render.Settings{}, render.Overlays{} }
			for _, view := range []image.Point{large, small} {
				run("playing", view, plain, r.ws.Player.Play)
				run("paused", view, plain, step)
			}
			if l.Bits > 8 {
				run("playing-overlays", large, func(next *recipe.Recipe) { next.Overlays = render.Overlays{Time: true, Frame: true} }, r.ws.Player.Play)
				run("playing-gamma", large, func(next *recipe.Recipe) { next.Display.Gamma, next.Overlays = 2.2, render.Overlays{} }, r.ws.Player.Play)
				run("paused-levels", large, plain, func() {
					r.ws.Leader.Edit("Levels", func(next *recipe.Recipe) { next.Display.Black = next.Display.Black%99 + 1 })
				})
			}
		})
	}
}

// timePictures calls next and then paints, as soon as the frame or its settings are new.
func (r *rig) timePictures(b *testing.B, next func()) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var main, all []float64
	leader, raster := r.ws.Leader, r.rasterOf(r.picture)
	for b.Loop() {
		mainBefore, allBefore := cpuTime(unix.CLOCK_THREAD_CPUTIME_ID), cpuTime(unix.CLOCK_PROCESS_CPUTIME_ID)
		index, settings := leader.Shown.Index, leader.Display()
		next()
		for leader.Shown.Index == index && leader.Display() == settings {
			time.Sleep(time.Second / 60)
			mainloop.Turn()
		}
		pixelsOf(raster)
		main = append(main, (cpuTime(unix.CLOCK_THREAD_CPUTIME_ID)-mainBefore).Seconds()*1e3)
		all = append(all, (cpuTime(unix.CLOCK_PROCESS_CPUTIME_ID)-allBefore).Seconds()*1e3)
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(main), "window-ms")
	b.ReportMetric(median(all), "all-ms")
}
