package cli

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

const exportScene = "gen:noise,size=32x24,frames=9"

func exportTo(t *testing.T, stdout io.Writer, args ...string) (status int, messages string) {
	var stderr bytes.Buffer
	status = Run(t.Context(), append([]string{"export"}, args...), nil, stdout, &stderr)
	return status, stderr.String()
}

func exportRaw(t *testing.T, in string, flags ...string) []byte {
	t.Helper()
	var raw bytes.Buffer
	if status, messages := exportTo(t, &raw, append([]string{in, "-"}, flags...)...); status != statusDone || raw.Len() == 0 {
		t.Fatalf("%v: status %d: %s", flags, status, messages)
	}
	return raw.Bytes()
}

func TestExportSaysWhatItWroteOrWhatIsWrong(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("wrong.json", []byte(`{"version":1,"display":{"gamma":0.01}}`), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"a/", statusDone, "9 frames of 32×24, 8-bit grey, recorded values"},
		{"a/", statusFailed, "pass --force"},
		{"a --force --frames 2:4", statusDone, "also holds 6 files"},
		{"b.tif --display --colour-map fire", statusDone, "8-bit rgb, as displayed"},
		{"c.tif --gamma 2", statusDone, "add --display"},
		{"d.png --strip 4 --columns 2", statusDone, "1 picture of 66×50"},
		{"e.png --pick 1,8 --zoom 2", statusDone, "1 picture of 130×48"},
		{"f.png --blend max", statusDone, "recorded values"},
		{"g.gif --slow 4:4 --speedup 100 --overlay frame,scale --scale 0.1", statusDone, "7 frames"},
		{"h.gif --compare " + exportScene + " --caption x", statusDone, "9 frames of 64×24"},
		{"i.gif --compare " + exportScene + " --fps 9 --compare-fps 4 --offset -1ms --wipe 0.3", statusDone, "9 frames of 32×24"},
		{"j.JPEG --frames 3:3", statusDone, "as displayed"},
		{"x.avi", statusUsage, "a .png, .jpg, .tif, .mp4 or .gif file"},
		{"x.jpg", statusUsage, "choose one frame"},
		{"x.tif --renumber", statusUsage, "name a folder/"},
		{"x.png", statusUsage, "choose one frame"},
		{"x.png --pick 1,9", statusUsage, "numbers from 0 to 8"},
		{"x/ --frames 20:30", statusUsage, "choose from 0 to 8"},
		{"x/ --filter mean=4", statusUsage, "odd number"},
		{"x/ --filter crop=0,0,33,1", statusUsage, "crop"},
		{"x/ --filter flatfield=missing.png", statusFailed, "missing.png"},
		{"x/ --levels 9:9", statusUsage, "LO below HI"},
		{"x/ --overlay date", statusUsage, "time, frame, speed, scale"},
		{"x.gif --wipe 0.5", statusUsage, "needs --compare"},
		{"x/ --recipe wrong.json", statusFailed, "display.gamma is 0.01: use 0.1 to 10"},
		{"x/ --recipe missing.json", statusFailed, "missing.json"},
	} {
		status, messages := exportTo(t, io.Discard, append([]string{exportScene}, strings.Fields(c.args)...)...)
		if status != c.status || !strings.Contains(messages, c.want) {
			t.Errorf("%s: status %d, %s; want %d, %s", c.args, status, messages, c.status, c.want)
		}
	}
	if left, _ := filepath.Glob("x*"); len(left) > 0 {
		t.Errorf("failed exports left %v", left)
	}
}

func TestFlatFieldIsReadLikeTheRecording(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, samples := range map[string][]byte{"in.raw": {10, 30, 20, 60}, "flat.raw": {50, 150}} {
		if err := os.WriteFile(name, samples, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got := exportRaw(t, "in.raw", "--size", "2x1", "--filter", "flatfield=flat.raw"); !bytes.Equal(got, []byte{20, 20, 40, 40}) {
		t.Errorf("got %v", got)
	}
}

func TestRecipeAppliesOnlyWhenNamed(t *testing.T) {
	in := filepath.Join(t.TempDir(), "in.tif")
	exportTo(t, io.Discard, exportScene, in)
	path := in + ".recipe.json"
	text := `{"version":1,"frames":"2:6:2","filters":["crop=1,2,9,8","off:diff"],"display":{"black":9,"white":99},"overlays":{"scale_bar":true}}`
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(exportRaw(t, in), exportRaw(t, exportScene)) {
		t.Error("the recipe beside the recording changed a plain export")
	}
	for added, same := range map[string]string{
		"":                           "--frames 2:6:2 --filter crop=1,2,9,8",
		"--display":                  "--frames 2:6:2 --filter crop=1,2,9,8 --display --levels 9:99",
		"--frames : --filter flip=h": "--filter crop=1,2,9,8 --filter flip=h",
	} {
		if !bytes.Equal(exportRaw(t, in, append(strings.Fields(added), "--recipe", path)...), exportRaw(t, in, strings.Fields(same)...)) {
			t.Errorf("the recipe with %q differs from %q", added, same)
		}
	}
}

// The mosaic shows pure red, so any slip of its pattern makes another colour.
func TestBayerExportsKeepTheirColoursAndDepth(t *testing.T) {
	in := filepath.Join(t.TempDir(), "red.cine")
	l := frame.Layout{Width: 16, Height: 12, Bits: 12, Pixel: frame.BayerGBRG}
	camerafile.Save(t, in, camerafile.Cine{Recording: camerafile.Recording{Layout: l, Frames: 1, Rate: 1000, Paint: func(_ int, f *frame.Frame) {
		x0, y0 := l.Pixel.Red()
		for i := range f.Pix16() {
			f.Pix16()[i] = 0
			if i%l.Width%2 == x0 && i/l.Width%2 == y0 {
				f.Pix16()[i] = l.Max()
			}
		}
	}}})
	for _, f := range []string{"flip=h", "flip=v", "rotate=90", "crop=1,0,9,8", "crop=3,1,8,8"} {
		out := filepath.Join(t.TempDir(), "mosaic.png")
		exportTo(t, io.Discard, in, out, "--filter", f)
		src, err := container.Open(out)
		if err != nil {
			t.Fatal(err)
		}
		got := src.Info().Layout
		_ = src.Close()
		if got.Bits != 12 || !got.Pixel.IsBayer() {
			t.Errorf("%s: the export is %v", f, got)
		}
		if middle := exportRaw(t, out, "--display")[3*(4*got.Width+4):][:3]; !bytes.Equal(middle, []byte{255, 0, 0}) {
			t.Errorf("%s: red has become %v", f, middle)
		}
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) {
	return 0, &os.PathError{Op: "write", Path: "stdout", Err: syscall.EPIPE}
}

func TestClosedPipeEndsARawExportCleanly(t *testing.T) {
	if status, messages := exportTo(t, closedPipe{}, exportScene, "-"); status != statusDone || !strings.Contains(messages, "closed the pipe") {
		t.Errorf("status %d: %s", status, messages)
	}
}

func TestExportedJPEGLSIsRefusedByName(t *testing.T) {
	t.Chdir(t.TempDir())
	const says = "this is JPEG-LS, which jlx writes for other programs"
	runArchiveSteps(t, []archiveStep{
		{command: "export gen:noise,size=16x8,frames=3 f_%d.jls"},
		{command: "info f_1.jls", status: 1, says: says},
		{command: "info f_[0-2].jls", status: 1, says: says},
		{command: "info .", status: 1, says: says},
	})
}
