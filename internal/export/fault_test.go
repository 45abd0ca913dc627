package export

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/ffmpeg"
)

// eachOutput runs test for each way of writing, with the folder that the output
// is in.
func eachOutput(t *testing.T, src frame.Source, test func(t *testing.T, j *Job, folder string)) {
	for _, name := range []string{"new/deep/", "f_%05d.jls", "a.tif", "a.gif", "a.mp4"} {
		t.Run(name, func(t *testing.T) {
			j := newJob(t, src, name)
			if j.Target.Format == MP4 {
				needFFmpeg(t)
			}
			test(t, j, strings.TrimSuffix(strings.TrimSuffix(j.Target.Path, name), filepath.Join("new", "deep")))
		})
	}
}

func needFFmpeg(tb testing.TB) {
	if _, err := ffmpeg.FFmpeg.Find(); err != nil {
		tb.Skip("needs ffmpeg")
	}
}

func wantEmpty(t *testing.T, folder string) {
	t.Helper()
	if left := listing(t, folder); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestCancelledExportLeavesNothing(t *testing.T) {
	eachOutput(t, camera(grey8, 30), func(t *testing.T, j *Job, folder string) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		err := j.Run(ctx, func(r progress.Report) {
			if r.Done < 20 {
				return
			}
			cancel()
			// This is what a crash would leave.
			_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error {
				if FormatOf(path) != "" {
					t.Errorf("%s looks finished", path)
				}
				return nil
			})
		})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		wantEmpty(t, folder)
	})
}

func TestDamagedFrameLeavesNothing(t *testing.T) {
	src := camera(grey8, 30)
	src.Paint = func(index int, _ *frame.Frame) error {
		if index == 25 {
			return frame.ErrDamaged
		}
		return nil
	}
	eachOutput(t, src, func(t *testing.T, j *Job, folder string) {
		if err := j.Run(t.Context(), nil); !errors.Is(err, frame.ErrDamaged) || !strings.Contains(err.Error(), "fixture: frame 13") {
			t.Errorf("got %v", err)
		}
		wantEmpty(t, folder)
	})
}

func TestExistingFileIsReplacedOnlyByForceAndAnInputNever(t *testing.T) {
	eachOutput(t, counter(grey8, 3, 0), func(t *testing.T, j *Job, _ string) {
		path := j.Target.Path
		if j.Target.Sequence {
			check(t, os.MkdirAll(path, 0o777))
			path = filepath.Join(path, j.Target.pattern(2).Name(2))
		}
		check(t, os.WriteFile(path, []byte("old"), 0o666))
		for _, c := range []struct {
			force  bool
			inputs []string
			want   string
		}{{false, nil, "--force"}, {true, []string{path}, "is an input"}, {true, nil, ""}} {
			j.Policy.Force, j.Policy.Inputs = c.force, c.inputs
			err := j.Run(t.Context(), nil)
			text, _ := os.ReadFile(path)
			if c.want == "" {
				if err != nil || string(text) == "old" {
					t.Errorf("force did not replace it: %v", err)
				}
			} else if err == nil || !strings.Contains(err.Error(), c.want) || string(text) != "old" ||
				!slices.Equal(listing(t, filepath.Dir(path)), []string{filepath.Base(path)}) {
				t.Errorf("got %v and %.9q, want %s", err, text, c.want)
			}
		}
	})
}
