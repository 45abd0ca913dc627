package archive

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/filename"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// Restore writes the files that an archive was converted from, and returns
// their paths. They appear only if each has the SHA-256 of its original. Out
// is a folder, or the name of the file; the other file of a pair and the companions
// get the same stem. Of the options, the policy, the progress and Warn apply.
func Restore(ctx context.Context, s *scheduler.Scheduler, src frame.Source, out string, o Options) ([]string, error) {
	name := src.Info().Name
	archive, ok := src.(*jlx2.Reader)
	if !ok || len(archive.Description().Originals) == 0 {
		return nil, fmt.Errorf("%s holds no original to restore: an archive holds one only if it was made from a whole, unfiltered, uncompressed recording, and not with the codec jlx; jlx export writes its frames", name)
	}
	folder, names, err := restoredNames(archive.Description(), out)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	paths := make([]string, len(names))
	for k, name := range names {
		paths[k] = filepath.Join(folder, name)
	}
	o.Policy.Inputs = slices.Concat(o.Policy.Inputs, src.Info().Files)
	own := len(names) - archive.Description().Companions
	if err := checkRestored(folder, paths[:own], o.Policy); err != nil {
		return nil, err
	}
	set, err := atomicfile.NewSet(folder, o.Policy)
	if err != nil {
		return nil, err
	}
	defer set.Abort()
	if err := rebuild(ctx, s, archive, &stagedFiles{set: set, paths: paths}, o); errors.Is(err, frame.ErrDamaged) {
		return nil, fmt.Errorf("%s cannot be restored: %w; jlx recover saves its intact frames", name, err)
	} else if err != nil {
		return nil, err
	}
	// A companion often outlasts its recording, and is then in the way of nothing.
	for k := own; k < len(names); k++ {
		if haveSameContent(set.Staged(k), paths[k]) {
			names[k] = ""
		}
	}
	if err := set.Commit(len(names), func(k int) string { return names[k] }); err != nil {
		return nil, err
	}
	return paths, nil
}

func checkRestored(folder string, paths []string, policy atomicfile.Policy) error {
	if stat, err := os.Stat(folder); err == nil && !stat.IsDir() {
		return fmt.Errorf("%s is a file, and there are files to restore into a folder of that name: choose another name", filepath.Clean(folder))
	}
	return policy.CheckAll(len(paths), func(k int) string { return paths[k] })
}

func haveSameContent(a, b string) bool {
	const mostCompared = 256 << 20
	statA, errA := os.Stat(a)
	statB, errB := os.Stat(b)
	if errA != nil || errB != nil || !statB.Mode().IsRegular() || statA.Size() != statB.Size() || statA.Size() > mostCompared {
		return false
	}
	contentA, errA := os.ReadFile(a)
	contentB, errB := os.ReadFile(b)
	return errA == nil && errB == nil && bytes.Equal(contentA, contentB)
}

func rebuild(ctx context.Context, s *scheduler.Scheduler, archive *jlx2.Reader, files *stagedFiles, o Options) error {
	defer files.close()
	rebuilder, disagreeing := archive.NewRebuilder(ctx, files), 0
	err := eachFrame(ctx, s, archive.Stored(), "Restoring", o.Progress, func(index int, f *frame.Frame, err error) error {
		if err != nil {
			return err
		}
		tie, err := rebuilder.Frame(index, f)
		if tie == jlx2.Disagrees {
			disagreeing++
		}
		return err
	})
	if err != nil {
		return err
	}
	if disagreeing > 0 && o.Warn != nil {
		o.Warn(disagreement(disagreeing))
	}
	return rebuilder.Finish()
}

// stagedFiles writes the files of a set, one at a time. It implements [jlx2.Output].
type stagedFiles struct {
	set *atomicfile.Set
	// paths are the final ones, for messages.
	paths []string
	done  int
	// file is nil between two files.
	file     *os.File
	buffered *bufio.Writer
}

func (s *stagedFiles) Write(p []byte) (n int, err error) {
	if err = s.open(); err == nil {
		n, err = s.buffered.Write(p)
	}
	return n, atomicfile.WriteError(s.paths[s.done], err)
}

func (s *stagedFiles) open() (err error) {
	if s.file != nil {
		return nil
	}
	if s.file, err = os.Create(s.set.Staged(s.done)); err != nil {
		return err
	}
	if s.buffered == nil {
		s.buffered = bufio.NewWriterSize(nil, 1<<16)
	}
	s.buffered.Reset(s.file)
	return nil
}

func (s *stagedFiles) EndFile() error {
	// Flushing each of many images to the disk would take far longer than writing them.
	const mostSynced = 16
	err := s.open()
	if err == nil {
		err = s.buffered.Flush()
	}
	if err == nil && len(s.paths) <= mostSynced {
		err = s.file.Sync()
	}
	err = cmp.Or(err, s.close())
	s.done++
	return atomicfile.WriteError(s.paths[s.done-1], err)
}

func (s *stagedFiles) close() (err error) {
	if s.file != nil {
		err, s.file = s.file.Close(), nil
	}
	return err
}

// MakeFolder creates a folder for outputs, unless it exists.
func MakeFolder(path string) error {
	if err := filename.Check(path); err != nil {
		return fmt.Errorf("cannot create the folder %s: %w; choose another name", path, err)
	}
	if err := os.MkdirAll(filepath.Clean(path), 0o777); err != nil {
		return fmt.Errorf("cannot create the folder %s: %w", path, errors.Unwrap(err))
	}
	return nil
}

// Originals names the files that Restore would write from a source.
func Originals(src frame.Source) []string {
	if archive, ok := src.(*jlx2.Reader); ok {
		return slices.Concat(namesIn(archive.Description()))
	}
	return nil
}

// FormerNames returns those that an archive's recording could be opened by: at most a few.
func FormerNames(src frame.Source) []string {
	const mostNames = 4
	archive, ok := src.(*jlx2.Reader)
	if !ok {
		return nil
	}
	own, _ := namesIn(archive.Description())
	names := namesakes(own)
	return names[:min(len(names), mostNames)]
}
