package export

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/format/frametag"
)

// A sequenceSink writes a file for each picture. They gather in a hidden folder,
// under names that no viewer takes for pictures, until all are there.
//
// They are not flushed to the disk one by one: that would take longer than the
// export, and the recording is still there to export again.
type sequenceSink struct {
	plan    *plan
	format  Format
	pattern frametag.Pattern
	policy  atomicfile.Policy

	folder, staging string
	// made lists the folders that did not exist, the innermost first.
	made []string
}

func (j *Job) newSequence(p *plan) *sequenceSink {
	return &sequenceSink{
		plan: p, format: j.Target.Format, policy: j.Policy, folder: j.Target.Path,
		pattern: j.Target.pattern(p.tag(p.length - 1).Number),
	}
}

func (j *Job) openSequence(p *plan) (sink, error) {
	s := j.newSequence(p)
	if err := s.checkNames(); err != nil {
		return nil, err
	}
	for dir := s.folder; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		s.made = append(s.made, dir)
	}
	err := os.MkdirAll(s.folder, 0o777)
	if err == nil {
		s.staging, err = os.MkdirTemp(s.folder, ".jlx-*.partial")
	}
	if err != nil {
		s.abort()
		return nil, atomicfile.WriteError(s.folder, err)
	}
	return s, nil
}

func (s *sequenceSink) path(k int) string {
	return filepath.Join(s.folder, s.pattern.Name(s.plan.tag(k).Number))
}

func (s *sequenceSink) staged(k int) string { return filepath.Join(s.staging, strconv.Itoa(k)) }

// checkNames applies the policy to every file. The inputs may be as many as the
// files, so each file is compared only with inputs of its size and age.
func (s *sequenceSink) checkNames() error {
	type likeness struct{ size, modified int64 }
	of := func(stat fs.FileInfo) likeness { return likeness{stat.Size(), stat.ModTime().UnixNano()} }
	if s.isFolderEmpty() {
		return nil
	}
	var inputs map[likeness][]string
	for k := range s.plan.length {
		existing, err := os.Stat(s.path(k))
		if err != nil {
			continue
		}
		if inputs == nil {
			inputs = map[likeness][]string{}
			for _, path := range s.policy.Inputs {
				if stat, err := os.Stat(path); err == nil {
					inputs[of(stat)] = append(inputs[of(stat)], path)
				}
			}
		}
		if err := (atomicfile.Policy{Force: s.policy.Force, Inputs: inputs[of(existing)]}).Check(s.path(k)); err != nil {
			return err
		}
	}
	return nil
}

func (s *sequenceSink) isFolderEmpty() bool {
	folder, err := os.Open(s.folder)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	defer folder.Close()
	names, _ := folder.Readdirnames(2)
	return len(names) == 1 && names[0] == filepath.Base(s.staging)
}

func (s *sequenceSink) newEncoder() encoder {
	encode := fileEncoder(s.format, s.plan)
	return func(k int, picture *frame.Frame) ([]byte, error) {
		file, err := encode(k, picture)
		if err == nil {
			err = os.WriteFile(s.staged(k), file, 0o666)
		}
		if err != nil {
			return nil, atomicfile.WriteError(s.path(k), err)
		}
		return nil, nil
	}
}

func (s *sequenceSink) write([]byte) error { return nil }

func (s *sequenceSink) finish() error {
	if err := s.checkNames(); err != nil {
		return err
	}
	for k := range s.plan.length {
		if err := os.Rename(s.staged(k), s.path(k)); err != nil {
			for moved := range k {
				_ = os.Remove(s.path(moved))
			}
			return atomicfile.WriteError(s.path(k), err)
		}
	}
	s.made = nil
	return nil
}

func (s *sequenceSink) abort() {
	if s.staging != "" {
		_ = os.RemoveAll(s.staging)
	}
	for _, dir := range s.made {
		_ = os.Remove(dir) // stays if someone has put a file there
	}
}

// Neighbours counts the files in the folder of a sequence that are named like
// its own but are none of them. Opening the folder mixes them with it.
func (j *Job) Neighbours() int {
	p, err := j.plan()
	if err != nil || !j.Target.Sequence {
		return 0
	}
	folder, err := os.Open(j.Target.Path)
	if err != nil {
		return 0
	}
	defer folder.Close()
	// A few names at a time, so that memory does not grow with the export.
	const batch = 256
	pattern, count := j.newSequence(p).pattern, 0
	for err == nil {
		var names []string
		names, err = folder.Readdirnames(batch)
		for _, name := range names {
			if n, named := pattern.Number(name); named && !j.includes(n) {
				count++
			}
		}
	}
	return count
}

func (j *Job) includes(n frame.Number) bool {
	index, exact := j.Stream.Info().Index(n)
	return exact && index >= j.Range.First && index <= j.Range.Last && (index-j.Range.First)%max(j.Range.Step, 1) == 0
}
