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

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

// A cineKind is one of the ways in which cameras store a recording.
type cineKind struct {
	name   string
	bits   int
	pixel  frame.Pixel
	packed int
}

var cineKinds = []cineKind{
	{"12-bit grey, packed", 12, frame.Grey, 12},
	{"12-bit grey, in words", 12, frame.Grey, 0},
	{"12-bit Bayer, packed", 12, frame.BayerGBRG, 12},
	{"12-bit Bayer, in words", 12, frame.BayerGBRG, 0},
	{"8-bit grey", 8, frame.Grey, 0},
	{"8-bit RGB", 8, frame.RGB, 0},
}

// measureArchiving converts a gigabyte of each kind, with all checks and the repair
// data, in turn with zstd -1.
func measureArchiving() (rows []row) {
	const size, rounds = 1e9, 3
	s := loadScene("sphere_tank_1024x1024")
	cine, ours, theirs := filepath.Join(scratch, "shot.cine"), filepath.Join(scratch, "shot.jlx"), filepath.Join(scratch, "shot.zst")
	for _, kind := range cineKinds {
		file := must(os.Create(cine))
		must(file.Write(camerafile.Bytes(s.asCine(kind, size))))
		check(file.Sync())
		check(file.Close())
		costs := commandCosts(rounds, []string{program, "convert", cine, ours, "--force"}, []string{"zstd", "-1", "-q", "-f", cine, "-o", theirs})
		gigabytes := float64(fileSize(cine)) / 1e9
		describe := func(c cost, path string) string {
			return fmt.Sprintf("%.2f s of CPU, %.2f s in all, %.0f MB", c.processor.Seconds()/gigabytes, c.wall.Seconds()/gigabytes, float64(fileSize(path))/1e6/gigabytes)
		}
		share := costs[0].processor.Seconds() / costs[1].processor.Seconds()
		rows = append(rows, row{"a gigabyte of " + kind.name, describe(costs[0], ours), fmt.Sprintf("%.2f of the CPU time of zstd -1: %s", share, describe(costs[1], theirs))})
	}
	for _, path := range []string{cine, ours, theirs} {
		check(os.Remove(path))
	}
	return rows
}

// asCine films an 8-bit scene slowly, for about so many bytes, with a sensor whose noise
// grows with the light and is fresh in every frame.
func (s scene) asCine(kind cineKind, size int) camerafile.Cine {
	const framesPerPicture, black, readNoise, electronsPerLevel = 24, 64, 3, 8
	l := frame.Layout{Width: s.Width, Height: s.Height, Bits: kind.bits, Pixel: kind.pixel}
	random := rand.New(rand.NewPCG(1, 2))
	var normal [1 << 16]float32
	for i := range normal {
		normal[i] = float32(random.NormFloat64())
	}
	var level, noise [3][256]float32 // by colour, in 12 bits
	for colour, gain := range []float64{9, 15, 7} {
		for v := range 256 {
			light := gain * float64(v)
			level[colour][v], noise[colour][v] = float32(black+light), float32(math.Sqrt(readNoise*readNoise+light/electronsPerLevel))
		}
	}
	paint := func(index int, f *frame.Frame) {
		picture, channels := s.frames[index/framesPerPicture%len(s.frames)], l.Channels()
		for y := range l.Height {
			for x, v := range picture.Row(y) {
				for channel := range channels {
					colour := colourAt(l.Pixel, x, y, channel)
					sample := level[colour][v] + noise[colour][v]*normal[uint16(random.Uint64())]
					f.SetSample(x, y, channel, uint16(min(sample, 4095))>>(12-l.Bits))
				}
			}
		}
	}
	frameSize := l.Size()
	if kind.packed > 0 {
		frameSize = l.Width * l.Height * kind.packed / 8
	}
	return camerafile.Cine{Packed: kind.packed, Recording: camerafile.Recording{Layout: l, Frames: size / frameSize, Rate: 10_000, Paint: paint}}
}

// colourAt returns 0, 1 or 2, for red, green or blue. Grey counts as green.
func colourAt(p frame.Pixel, x, y, channel int) int {
	switch p {
	case frame.Grey:
		return 1
	case frame.RGB:
		return channel
	}
	redX, redY := p.Red()
	return (x+redX)&1 + (y+redY)&1
}

// A cost is the processor time of a command, the system's included, and its time by the clock.
type cost struct{ processor, wall time.Duration }

// commandCosts runs commands in turn, and returns the median costs of each.
func commandCosts(rounds int, commands ...[]string) (medians []cost) {
	processor, wall := make([][]time.Duration, len(commands)), make([][]time.Duration, len(commands))
	for range rounds {
		for i, words := range commands {
			c, start := command(words), time.Now()
			check(c.Run())
			processor[i], wall[i] = append(processor[i], c.ProcessState.UserTime()+c.ProcessState.SystemTime()), append(wall[i], time.Since(start))
		}
	}
	for i := range commands {
		slices.Sort(processor[i])
		slices.Sort(wall[i])
		medians = append(medians, cost{processor[i][rounds/2], wall[i][rounds/2]})
	}
	return medians
}
