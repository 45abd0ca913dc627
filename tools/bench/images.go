//go:build peers

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// A folder has folderFrames images, which are links to distinctImages.
const folderFrames, distinctImages = 120, 4

// An imageWriter is a shell command that turns the PGM or PPM file $1 into the image $2.
type imageWriter struct{ what, extension, command string }

const (
	byFFmpeg      = `ffmpeg -v error -nostdin -i "$1" %s "$2"`
	byImageMagick = `convert "$1" %s "$2"`
	byLibjpeg     = `cjpeg %s -outfile "$2" "$1"`
	byLibtiff     = `convert "$1" -compress none "$2.plain.tif" && tiffcp %s "$2.plain.tif" "$2" && rm "$2.plain.tif"`
)

var (
	ffmpegPNG    = imageWriter{"PNG by ffmpeg", "png", fmt.Sprintf(byFFmpeg, "")}
	libpng       = imageWriter{"PNG by libpng", "png", `pnmtopng "$1" > "$2"`}
	libjpeg      = imageWriter{"JPEG by libjpeg, quality 75", "jpg", fmt.Sprintf(byLibjpeg, "-quality 75")}
	predictedLZW = imageWriter{"LZW by libtiff, predictor", "tif", fmt.Sprintf(byLibtiff, "-c lzw:2 -r 4")}

	greyWriters = []imageWriter{
		ffmpegPNG,
		libpng,
		{"PNG by ImageMagick", "png", fmt.Sprintf(byImageMagick, "")},
		{"JPEG by ffmpeg", "jpg", fmt.Sprintf(byFFmpeg, "-q:v 3")},
		libjpeg,
		{"JPEG by libjpeg, quality 75, optimised, restarts", "jpg", fmt.Sprintf(byLibjpeg, "-quality 75 -optimize -restart 1")},
		{"JPEG by libjpeg, quality 95", "jpg", fmt.Sprintf(byLibjpeg, "-quality 95")},
		{"JPEG by libjpeg, quality 95, optimised, restarts", "jpg", fmt.Sprintf(byLibjpeg, "-quality 95 -optimize -restart 1")},
		{"LZW by ffmpeg", "tif", fmt.Sprintf(byFFmpeg, "-compression_algo lzw")},
		{"LZW by libtiff", "tif", fmt.Sprintf(byLibtiff, "-c lzw -r 4")},
		predictedLZW,
		{"LZW by ImageMagick", "tif", fmt.Sprintf(byImageMagick, "-compress lzw")},
	}
)

func measureImages() (rows []row) {
	raw := cameraScene(folderFrames).saveRaw()
	exported := filepath.Join(scratch, "exported")
	output(exec.Command(program, "export", raw, exported+"/", "--size", "1696x1710", "--bits", "8"))
	rows = append(rows, readFolder("grey PNG by jlx export", exported, "png"))
	for _, kind := range []struct {
		what, extension, filter string
		writers                 []imageWriter
	}{
		{"grey", "pgm", "null", greyWriters},
		// Resampling fills the low bits, and shifting the channels gives the colour detail.
		{"16-bit grey", "pgm", "format=gray16be,crop=iw-8:ih-8,scale=1696:1710", []imageWriter{libpng, predictedLZW}},
		{"RGB", "ppm", "format=gbrp,rgbashift=rh=2:bv=2,format=rgb24", []imageWriter{libpng, libjpeg, predictedLZW}},
	} {
		originals := filepath.Join(scratch, "original%d."+kind.extension)
		ffmpeg("-y", "-f", "rawvideo", "-pix_fmt", "gray", "-s", "1696x1710", "-i", raw, "-vf", kind.filter,
			"-frames:v", strconv.Itoa(distinctImages), "-start_number", "0", originals)
		for _, w := range kind.writers {
			rows = append(rows, w.measure(kind.what+" "+w.what, originals))
		}
	}
	return rows
}

func (w imageWriter) measure(what, originals string) row {
	folder := must(os.MkdirTemp(scratch, "images"))
	name := func(index int) string { return filepath.Join(folder, fmt.Sprintf("%05d.%s", index, w.extension)) }
	for index := range distinctImages {
		message, err := exec.Command("sh", "-c", w.command, "sh", fmt.Sprintf(originals, index), name(index)).CombinedOutput()
		if err != nil {
			return row{what, "not written", strings.TrimSpace(string(message))}
		}
	}
	for index := distinctImages; index < folderFrames; index++ {
		check(os.Link(name(index%distinctImages), name(index)))
	}
	return readFolder(what, folder, w.extension)
}

// readFolder times whole commands on one core, and then removes the folder.
func readFolder(what, folder, extension string) row {
	const rounds = 3
	defer os.RemoveAll(folder)
	times := processorTimes(rounds,
		onCores("0", program, "export", folder, "-", "--threads", "1"),
		onCores("0", "ffmpeg", "-nostdin", "-threads", "1", "-pattern_type", "glob", "-i", filepath.Join(folder, "*."+extension), "-f", "null", "-"))
	ours, peer := times[0]/folderFrames, times[1]/folderFrames
	return timeRow(what, ours, peer, "ffmpeg, at "+milliseconds(peer))
}
