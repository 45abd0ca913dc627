package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/testkit/fixture"
)

// readyGPU returns an env whose device has passed its check, so that a short command can use it.
func readyGPU(t *testing.T, stdout, stderr io.Writer) *env {
	e := newEnv(strings.NewReader(""), stdout, stderr)
	e.wantsGPU, e.threads, e.memory = true, 2, 1<<30
	t.Cleanup(e.closeGPU)
	e.gpu().AwaitCheck(t.Context())
	if _, usable := e.device.Name(); !usable {
		t.Skipf("needs an OpenCL device, such as Debian's pocl-opencl-icd: %v", stderr)
	}
	return e
}

// A heldWriter takes nothing until it may.
type heldWriter struct {
	bytes.Buffer
	may func() bool
}

func (w *heldWriter) Write(data []byte) (int, error) {
	for !w.may() {
		time.Sleep(time.Millisecond)
	}
	return w.Buffer.Write(data)
}

// writeShots stores the same frames in a JLX1 file, and in a JLX2 file with the camera's codec.
func writeShots(t *testing.T, frames int) (paths []string) {
	dir := t.TempDir()
	paths = []string{filepath.Join(dir, "1.jlx"), filepath.Join(dir, "2.jlx")}
	mustRun(t, "convert", fmt.Sprint("gen:noise,size=96x64,frames=", frames), paths[0], "--codec", "jlx")
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	src, err := container.Open(paths[0])
	check(err)
	defer src.Close()
	file, err := os.Create(paths[1])
	check(err)
	defer file.Close()
	d := jlx2.Describe(src.Info(), src.Info().All())
	d.Codec, d.Segments = codec.JLX, 8
	w, err := jlx2.NewWriter(file, &d)
	check(err)
	for index := range frames {
		block, err := src.(frame.BlockSource).ReadBlock(index, nil)
		check(err)
		check(w.WriteFrame(jlx2.Stamp{Number: frame.Number(index)}, 0, block))
	}
	check(w.Finish())
	return paths
}

func TestExportIsTheSameWithTheGPU(t *testing.T) {
	fixture.SkipUnderRace(t)
	paths := writeShots(t, 1500)
	want := mustRun(t, "export", paths[0], "-")
	for _, path := range paths {
		var stdout heldWriter
		var stderr strings.Builder
		e := readyGPU(t, &stdout, &stderr)
		fixture.Watchdog(t)
		stdout.may = func() bool { return e.device.Decoded() > 0 }
		status := e.run(t.Context(), []string{"export", path, "-", "--gpu", "--threads=2"})
		if status != statusDone || stderr.Len() > 0 || !bytes.Equal(stdout.Bytes(), want) {
			t.Errorf("%s: the status is %d, or the frames differ: %s", path, status, &stderr)
		}
	}
}

func TestBenchNamesTheGPUOnlyIfItCanBeUsed(t *testing.T) {
	fixture.SkipUnderRace(t)
	name, _ := readyGPU(t, io.Discard, new(strings.Builder)).device.Name()
	vector := fixture.Root(t, "testdata", "vectors", "scene.jlx")
	for _, c := range []struct{ input, flag, wanted, gpu, warning string }{
		{vector, "--gpu", "", strconv.Quote(name), ""},
		{vector, "--gpu=false", "", "null", ""},
		{vector, "--gpu", "no such device", "null", "set JLX_GPU"},
		{"gen:noise,size=64x64", "--gpu", "", "null", "only the codec jlx"},
	} {
		t.Setenv("JLX_GPU", c.wanted)
		var stdout bytes.Buffer
		status, messages := runCommand(t, &stdout, "bench", c.input, c.flag, "--json", "--time=10ms")
		got := decodeJSON[map[string]json.RawMessage](t, stdout.Bytes())["gpu"]
		if status != statusDone || string(got) != c.gpu || !strings.Contains(messages, c.warning) || strings.Count(messages, "\n") != min(len(c.warning), 1) {
			t.Errorf("%+v: status %d, the GPU %s, and the messages %q", c, status, got, messages)
		}
	}
}

func TestCommandWarnsOnceOfAnUnusableGPUAndCarriesOn(t *testing.T) {
	vector := fixture.Root(t, "testdata", "vectors", "scene.jlx")
	var stdout bytes.Buffer
	status, messages := runCommand(t, &stdout, "export", vector, "-", "--gpu", "--memory=2MiB")
	if status != statusDone || !bytes.Equal(stdout.Bytes(), mustRun(t, "export", vector, "-")) ||
		!strings.HasPrefix(messages, "jlx: warning: the GPU is not used") || strings.Count(messages, "\n") != 1 {
		t.Errorf("status %d, and the messages %q", status, messages)
	}
}
