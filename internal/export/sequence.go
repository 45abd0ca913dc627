package export

import (
	"os"
	"path/filepath"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/format/frametag"
)

// A sequenceSink writes a file for each picture. They are not flushed to the disk
// one by one: that would take longer than the export, and the recording is still
// there to export again.
type sequenceSink struct {
	plan    *plan
	format  Format
	pattern frametag.Pattern
	// number is the one in the name of picture k.
	number func(k int) frame.Number
	policy atomicfile.Policy
	folder string
	files  *atomicfile.Set
}

func (j *Job) newSequence(p *plan) *sequenceSink {
	number := func(k int) frame.Number { return p.tag(k).Number }
	if j.Renumber {
		number = func(k int) frame.Number { return frame.Number(k) }
	}
	return &sequenceSink{
		plan: p, format: j.Target.Format, policy: j.Policy, folder: j.Target.Path,
		pattern: j.Target.pattern(number(p.length - 1)), number: number,
	}
}

// SortsBackwards reports whether files that are named by the camera's numbers would
// be out of order in other programs, as those from before the trigger are.
func (j *Job) SortsBackwards() bool {
	return j.Range.Len() > 1 && j.Stream.Info().Number(j.Range.First) < 0
}

func (j *Job) openSequence(p *plan) (_ sink, err error) {
	s := j.newSequence(p)
	if err := s.checkNames(); err != nil {
		return nil, err
	}
	if s.files, err = atomicfile.NewSet(s.folder, s.policy); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *sequenceSink) name(k int) string { return s.pattern.Name(s.number(k)) }
func (s *sequenceSink) path(k int) string { return filepath.Join(s.folder, s.name(k)) }

func (s *sequenceSink) checkNames() error {
	if _, err := os.Stat(s.folder); err != nil {
		return nil
	}
	return s.policy.CheckAll(s.plan.length, s.path)
}

func (s *sequenceSink) newEncoder() encoder {
	encode := fileEncoder(s.format, s.plan)
	return func(k int, picture *frame.Frame) ([]byte, error) {
		file, err := encode(k, picture)
		if err == nil {
			err = os.WriteFile(s.files.Staged(k), file, 0o666)
		}
		if err != nil {
			return nil, atomicfile.WriteError(s.path(k), err)
		}
		return nil, nil
	}
}

func (s *sequenceSink) write([]byte) error { return nil }
func (s *sequenceSink) finish() error      { return s.files.Commit(s.plan.length, s.name) }
func (s *sequenceSink) abort()             { s.files.Abort() }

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
	if j.Renumber {
		return n >= 0 && n < frame.Number(j.Range.Len())
	}
	index, exact := j.Stream.Info().Index(n)
	return exact && index >= j.Range.First && index <= j.Range.Last && (index-j.Range.First)%max(j.Range.Step, 1) == 0
}
