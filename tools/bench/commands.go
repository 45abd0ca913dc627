//go:build peers

package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// quickScene is the large one that CharLS decodes fastest, so our ratios are lowest on it.
const quickScene = "dic_speckle_1920x1200"

// cameraRate is the frames of 1696×1710 that the JLX camera records in a second.
const cameraRate = 485

// A playback is a codec, the samples that take it a few seconds, and the multiples
// of CharLS's speed that are wanted of it with AVX2 and with AVX-512.
type playback struct {
	codec        codec.Name
	samples      int
	avx2, avx512 float64
}

var playbacks = []playback{
	{codec.JLX, 2e9, 24, 35},
	{codec.Fast, 2e9, 45, 90},
	{codec.Small, 1e8, 1.5, 2},
}

func (p playback) wanted() string {
	switch cpu.Active() {
	case cpu.AVX2:
		return fmt.Sprintf("; wanted %g×", p.avx2)
	case cpu.AVX512:
		return fmt.Sprintf("; wanted %g×", p.avx512)
	}
	return ""
}

// A recording is a scene, stored over and over.
type recording struct {
	pixel  frame.Pixel
	path   string
	length int
}

// record stores groups of a scene's frames, until they have about so many samples. No
// frame is a copy of its key frame, which would cost a codec next to nothing.
func (s scene) record(name codec.Name, samples int) recording {
	inGroup, long := group*s.Width*s.Height, s.lengthen(group)
	long.frames = slices.Repeat(long.frames, (samples+inGroup-1)/inGroup)
	raw, path := long.saveRaw(), filepath.Join(scratch, fmt.Sprintf("%s-%s-%d-%s.jlx", s.name, s.Pixel, s.Bits, name))
	defer os.Remove(raw)
	output(command(s.converting(raw, path, "--codec", string(name), "--pixel", string(s.Pixel))))
	return recording{s.Pixel, path, len(long.frames)}
}

// exporting returns a task that exports all samples to the null device, on the cores named.
func (r recording) exporting(cores string) func() {
	return func() { check(command(onCores(cores, program, "export", r.path, "-")).Run()) }
}

func (r recording) perFrame(whole time.Duration) time.Duration {
	return whole / time.Duration(r.length)
}

// deepen returns the scene as a 12-bit sensor would see it: with noise that grows as the
// root of the light, and through the unequal filters of a mosaic if the pixel is one.
func (s scene) deepen(pixel frame.Pixel) scene {
	const white, readNoise, electronsPerCount = 4095, 2, 4
	deep, random := scene{Layout: s.Layout, name: s.name}, rand.New(rand.NewPCG(1, 2))
	deep.Bits, deep.Pixel = 12, pixel
	gains := [2][2]float64{{16, 16}, {16, 16}}
	if pixel.IsBayer() {
		gains = [2][2]float64{{10, 16}, {16, 7}}
	}
	for _, from := range s.frames {
		f := frame.New(deep.Layout)
		for at, v := range from.Pix {
			light := (float64(v) + random.Float64()) * gains[at/s.Width%2][at%s.Width%2]
			noise := random.NormFloat64() * math.Sqrt(readNoise*readNoise+light/electronsPerCount)
			f.Pix16()[at] = uint16(min(max(light+noise, 0), white))
		}
		deep.frames = append(deep.frames, f)
	}
	return deep
}

const commandRounds = 7

func measureCommands() (rows []row) {
	for _, p := range playbacks {
		for _, name := range []string{headlineScene, quickScene} {
			rows = append(rows, p.rows(loadScene(name))...)
		}
	}
	return append(rows, cameraRow())
}

// rows times a scene beside CharLS, and then its deep versions beside itself.
func (p playback) rows(s scene) []row {
	all := []recording{s.record(p.codec, p.samples)}
	if p.codec != codec.JLX {
		all = append(all, s.deepen(frame.Grey).record(p.codec, p.samples/2), s.deepen(frame.BayerRGGB).record(p.codec, p.samples/2))
	}
	// The peer gets as long a turn as ours, or it would find more of the machine's quiet moments.
	const peerFrames = 8
	decode := s.charLSDecoding()
	tasks := []func(){func() {
		for range peerFrames {
			decode()
		}
	}}
	for _, r := range all {
		defer os.Remove(r.path)
		tasks = append(tasks, r.exporting("0"))
	}
	times := race(commandRounds, tasks...)
	shallow := all[0].perFrame(times[1])
	rows := []row{timeRow(fmt.Sprintf("%s, %s", p.codec, s.name), shallow, times[0]/peerFrames, "CharLS"+p.wanted())}
	for i, r := range all[1:] {
		rows = append(rows, timeRow("  as 12-bit "+string(r.pixel), r.perFrame(times[2+i]), shallow, "the 8-bit speed; wanted 0.67×"))
	}
	return rows
}

func cameraRow() row {
	r := cameraScene(group).record(codec.JLX, 4e9)
	defer os.Remove(r.path)
	rate := 1 / r.perFrame(race(commandRounds, r.exporting("0,1"))[0]).Seconds()
	return row{"jlx, 1696×1710, on two cores", frameRate(rate), fmt.Sprintf("%.2f× the camera's rate", rate/cameraRate)}
}
