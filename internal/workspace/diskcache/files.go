package diskcache

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/machine"
	"example.org/jlx/internal/base/version"
)

// isDear reports whether a recording's frames take several times as long as the cache's would.
func isDear(src frame.Source) bool {
	// Smaller frames are quick however they are stored, and a shorter recording stays in memory.
	const leastFrame, leastRecording = 128 << 10, 64 << 20
	info := src.Info()
	if len(info.Files) == 0 || info.Size() < leastFrame || int64(info.Size())*int64(info.Frames) < leastRecording {
		return false
	}
	_, isVideo := src.(frame.SerialSource)
	isQuick := slices.Contains([]string{"raw", "jlx", "lx2", "fast"}, info.Codec) || strings.HasPrefix(info.Codec, "packed")
	return isVideo || !isQuick || machine.IsRemote(info.Files[0])
}

// A fileState changes whenever its file does.
type fileState struct{ size, modified, changed int64 }

func stateOf(path string) (fileState, error) {
	stat, err := os.Stat(path)
	if err != nil {
		return fileState{}, err
	}
	return fileState{stat.Size(), stat.ModTime().UnixNano(), machine.Changed(stat).UnixNano()}, nil
}

// isSettledBy reports whether a file was as it is now at some time, so that a change
// after that shows. The clocks of some drives count in steps of two seconds.
func (s fileState) isSettledBy(t time.Time) bool {
	step := 20 * time.Millisecond
	if s.changed%int64(time.Second) == 0 {
		step = 2 * time.Second
	}
	return s.changed < t.Add(-step).UnixNano()
}

// files are those of a recording, as they were when it was opened.
type files struct {
	paths  []string
	states []fileState
	// perFrame says that the first of them hold one frame each.
	perFrame bool
}

// surveyFiles returns nil unless a change in any frame's file can be noticed cheaply.
func surveyFiles(ctx context.Context, info *frame.Info, opened time.Time) *files {
	const mostShared = 64
	f := &files{paths: info.Files, perFrame: len(info.Files) > mostShared}
	if f.perFrame && (len(info.Files) < info.Frames || len(info.Files) > info.Frames+1) {
		return nil
	}
	for _, path := range f.paths {
		state, err := stateOf(path)
		if err != nil || ctx.Err() != nil || !state.isSettledBy(opened) {
			return nil
		}
		f.states = append(f.states, state)
	}
	return f
}

// areUnchanged reports whether those that a frame is read from still are what they were.
func (f *files) areUnchanged(index int) bool {
	first, end := 0, len(f.paths)
	if f.perFrame {
		first, end = index, index+1
	}
	for i := first; i < end; i++ {
		if state, err := stateOf(f.paths[i]); err != nil || state != f.states[i] {
			return false
		}
	}
	return true
}

// key names all that the frames depend on: the files, how they are read, and by which release.
func (f *files) key(info *frame.Info, reading string) string {
	hash := sha256.New()
	fmt.Fprintln(hash, version.Describe(), reading, info.Layout, info.Frames)
	for i, path := range f.paths {
		whole, _ := filepath.Abs(path)
		fmt.Fprintf(hash, "%q %v\n", whole, f.states[i])
	}
	// Where only the time of modification is known, a copy can bring its own.
	const sample = 64 << 10
	for _, i := range []int{0, len(f.paths) - 1} {
		if file, err := os.Open(f.paths[i]); err == nil {
			for part := range int64(3) {
				_, _ = io.Copy(hash, io.NewSectionReader(file, max(0, f.states[i].size-sample)*part/2, sample))
			}
			file.Close()
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}
