package cli

import (
	"bytes"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/camerafile"
)

func TestErrorNamesTheFlagsThatOpenBareFrames(t *testing.T) {
	t.Chdir(t.TempDir())
	spec := bare.Spec{Layout: frame.Layout{Width: 96, Height: 60, Bits: 12, Pixel: frame.BayerGRBG}, Packing: bare.Mono12Packed}
	r := camerafile.Recording{Layout: spec.Layout, Frames: 5, Paint: camerafile.Texture}
	camerafile.Save(t, "in.raw", camerafile.Bare{Recording: r, Packing: packing.Mono12Packed.Packing()})
	const flags = "--size 96x60 --packing mono12packed --pixel bayer-grbg"
	runArchiveSteps(t, []archiveStep{
		{command: "info in.raw", status: statusFailed, says: "smoothest with " + flags + " (if red and blue are exchanged, the pattern is bayer-gbrg)"},
		{command: "convert in.raw out.jlx --size 960x600", status: statusFailed, says: flags},
		{command: "export in.raw - --frames 4 " + flags, says: string(r.Picture(4).Pix)},
	})
}

// Noise has data in every unused bit, and the odd sides make rows share bytes.
func TestPackedFramesSurviveConvertAndRestoreWithTheirSpareBytes(t *testing.T) {
	t.Chdir(t.TempDir())
	noise := make([]byte, 1009)
	rand.NewChaCha8([32]byte{}).Read(noise)
	writeFile(t, "in.raw", noise)
	for i, p := range bare.Packings {
		name := string(p)
		flags := []string{"--size", "7x5", "--packing", name, "--pixel", string(bare.Pixels[i%len(bare.Pixels)])}
		mustRun(t, append([]string{"convert", "in.raw", name + ".jlx"}, flags...)...)
		mustRun(t, "restore", name+".jlx", name+".raw")
		if !bytes.Equal(archiveBytes(t, name+".raw"), noise) {
			t.Errorf("%s is restored as other bytes", p)
		}
		want := mustRun(t, append([]string{"export", "in.raw", "-"}, flags...)...)
		runArchiveSteps(t, []archiveStep{
			{command: "record live.jlx --force " + strings.Join(flags, " "), stdin: string(noise), status: statusFailed, says: "into a frame"},
		})
		for _, archive := range []string{name + ".jlx", "live.jlx"} {
			if len(want) == 0 || !bytes.Equal(mustRun(t, "export", archive, "-"), want) {
				t.Errorf("%s has other samples than the frames in %s", archive, p)
			}
		}
	}
}

func TestFlagsForBareFramesWarnOnlyIfNoFileTakesThem(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "in.raw", bytes.Repeat([]byte{9}, 64))
	mustRun(t, "convert", "in.raw", "headed.jlx", "--size", "8x4")
	for command, warns := range map[string]bool{
		"info headed.jlx":                                          false,
		"info headed.jlx --size 8x4":                               true,
		"info headed.jlx --packing mono12p":                        true,
		"export headed.jlx - --bits 12":                            true,
		"info in.raw --size 8x4":                                   false,
		"verify headed.jlx in.raw --size 8x4":                      false,
		"verify in.raw headed.jlx --size 8x4":                      false,
		"export headed.jlx - --size 8x4 --filter flatfield=in.raw": false,
	} {
		var stderr strings.Builder
		status := Run(t.Context(), strings.Fields(command), nil, io.Discard, &stderr)
		if status != statusDone || strings.Contains(stderr.String(), "changed nothing") != warns {
			t.Errorf("%s: status %d, %q", command, status, &stderr)
		}
	}
}
