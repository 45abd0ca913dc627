//go:build peers

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/peers"
)

const (
	footage       = "../shared/footage"
	headlineScene = "piv_grid_1720x2304"
	program       = "build/jlx"
)

// A scene is a short real recording, in memory.
type scene struct {
	frame.Layout
	name   string
	frames []*frame.Frame
}

func sceneNames() (names []string) {
	entries, err := os.ReadDir(footage)
	if err != nil {
		check(errors.New("the benchmarks need real recordings: a folder of images for each scene, in " + footage))
	}
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}

func loadScene(name string) scene {
	src := must(container.Open(filepath.Join(footage, name)))
	defer src.Close()
	s := scene{Layout: src.Info().Layout, name: name}
	for index := range src.Info().Frames {
		s.frames = append(s.frames, must(frame.Read(ctx, src, index)))
	}
	return s
}

// lengthen returns count frames that differ from each other, as the lanes of a
// vector decoder do in real play: each lap of the scene starts on another row.
func (s scene) lengthen(count int) scene {
	long := scene{Layout: s.Layout, name: s.name}
	for i := range count {
		f, from := frame.New(s.Layout), s.frames[i%len(s.frames)].Pix
		cut := i / len(s.frames) * 37 % s.Height * s.Stride()
		copy(f.Pix[copy(f.Pix, from[cut:]):], from[:cut])
		long.frames = append(long.frames, f)
	}
	return long
}

// asGroup returns a key frame, and then the scene's other frames over and over.
func (s scene) asGroup(count int) []*frame.Frame {
	frames := []*frame.Frame{s.frames[0]}
	for i := range count - 1 {
		frames = append(frames, s.frames[1+i%(len(s.frames)-1)])
	}
	return frames
}

// reshoot returns count frames that repeat the scene with fresh noise in the lowest
// bit of each byte. A mere copy of its key frame would cost a codec too little.
func (s scene) reshoot(count int) scene {
	long, random := scene{Layout: s.Layout, name: s.name}, rand.NewChaCha8([32]byte{})
	for i := range count {
		f := frame.New(s.Layout)
		must(random.Read(f.Pix))
		for at, v := range s.frames[i%len(s.frames)].Pix {
			f.Pix[at] = v ^ f.Pix[at]&1
		}
		long.frames = append(long.frames, f)
	}
	return long
}

// charLSDecoding returns a task that decodes the scene's first frame.
func (s scene) charLSDecoding() func() {
	block, out := must(peers.EncodeCharLS(nil, s.frames[0])), frame.New(s.Layout)
	return func() { check(peers.DecodeCharLS(out, block)) }
}

func (s scene) saveRaw() string {
	path := filepath.Join(scratch, "scene.raw")
	file := must(os.Create(path))
	for _, f := range s.frames {
		must(file.Write(f.Pix))
	}
	check(file.Close())
	return path
}

// converting returns the command that stores a file of the scene's bare frames at path.
func (s scene) converting(raw, path string, options ...string) []string {
	return append([]string{program, "convert", raw, path, "--force",
		"--size", fmt.Sprintf("%dx%d", s.Width, s.Height), "--bits", strconv.Itoa(s.Bits)}, options...)
}

// convert stores the scene with one of our codecs and no repair data, and returns the file.
func (s scene) convert(codec string, options ...string) string {
	path := filepath.Join(scratch, codec+".jlx")
	output(command(s.converting(s.saveRaw(), path, append([]string{"--codec", codec, "--parity", "0"}, options...)...)))
	return path
}

// transcode stores the scene with ffmpeg, in the scratch file of that name.
func (s scene) transcode(name string, options ...string) string {
	path := filepath.Join(scratch, name)
	args := []string{"-y", "-f", "rawvideo", "-pix_fmt", []string{"gray", "gray16le"}[s.SampleBytes()-1],
		"-s", fmt.Sprintf("%dx%d", s.Width, s.Height), "-r", "25", "-i", s.saveRaw()}
	ffmpeg(append(append(args, options...), path)...)
	return path
}

func ffmpeg(args ...string) {
	output(exec.Command("ffmpeg", append([]string{"-v", "error", "-nostdin"}, args...)...))
}

func fileSize(path string) int64 { return must(os.Stat(path)).Size() }
