package archive

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/internal/testkit/fixture"
)

func TestDamageThatFFmpegPaintsOverIsReported(t *testing.T) {
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("needs ffmpeg")
	}
	path := filepath.Join(t.TempDir(), "a.mkv")
	check(t, fixture.Command(t, "ffmpeg", "-f", "lavfi", "-i", "testsrc2=s=160x120:r=5:d=1", "-c:v", "ffv1", "-level", "3", "-g", "1", path).Run())
	data := must(os.ReadFile(path))
	for faults := range 2 {
		data[len(data)/2] ^= byte(faults)
		path := writeFile(t, "a.mkv", data)
		report := must(Verify(t.Context(), newScheduler(t, 2), open(t, path), nil, nil))
		_, result := convert(t, whole(t, open(t, path)), codec.Fast)
		if len(report.Faults) != faults || strings.Count(fmt.Sprint(result.Warnings), "painted over") != faults {
			t.Errorf("got %q and %q, want %d of each", report.Faults, result.Warnings, faults)
		}
	}
}
