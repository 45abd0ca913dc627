//go:build peers

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"

	"example.org/jlx/internal/testkit/peers"
)

// A sizer returns the bytes that a scene takes, or 0 if it cannot hold it.
type sizer struct {
	name string
	size func(scene) int64
}

func ourSize(codec string, deepest int) sizer {
	return sizer{codec, func(s scene) int64 {
		if s.Bits > deepest {
			return 0
		}
		return fileSize(s.convert(codec))
	}}
}

var sizers = []sizer{
	{"JPEG-LS (CharLS)", func(s scene) (size int64) {
		for _, f := range s.frames {
			size += int64(len(must(peers.EncodeCharLS(nil, f))))
		}
		return size
	}},
	ourSize("jlx", 8), ourSize("lx2", 8), ourSize("fast", 16), ourSize("small", 16),
	{"FFV1 (range coder, large context)", func(s scene) int64 {
		return fileSize(s.transcode("size.nut", "-c:v", "ffv1", "-coder", "1", "-context", "1"))
	}},
	{"PNG (ffmpeg, best filter)", func(s scene) int64 {
		return fileSize(s.transcode("size.nut", "-c:v", "png", "-pred", "mixed"))
	}},
	{"JPEG XL (effort 7)", jpegXLSize},
}

func jpegXLSize(s scene) (size int64) {
	s.transcode("size_%d.pgm", "-start_number", "0")
	out := filepath.Join(scratch, "size.jxl")
	for index := range s.frames {
		in := filepath.Join(scratch, fmt.Sprintf("size_%d.pgm", index))
		output(exec.Command("cjxl", in, out, "-d", "0", "-e", "7"))
		size += fileSize(out)
		check(os.Remove(in))
	}
	return size
}

func measureSizes() (rows []row) {
	logRatios, logBits, scenes := make([]float64, len(sizers)), make([]float64, len(sizers)), make([]float64, len(sizers))
	for _, name := range sceneNames() {
		s := loadScene(name)
		reference := float64(sizers[0].size(s))
		for i, z := range sizers {
			if size := float64(z.size(s)); size > 0 {
				logRatios[i] += math.Log(size / reference)
				logBits[i] += math.Log(8 * size / float64(s.Width*s.Height*len(s.frames)))
				scenes[i]++
			}
		}
	}
	for i, z := range sizers {
		rows = append(rows, row{
			fmt.Sprintf("%s, %.0f scenes", z.name, scenes[i]),
			fmt.Sprintf("%.3f bits a pixel", math.Exp(logBits[i]/scenes[i])),
			fmt.Sprintf("%.3f of JPEG-LS", math.Exp(logRatios[i]/scenes[i])),
		})
	}
	return rows
}
