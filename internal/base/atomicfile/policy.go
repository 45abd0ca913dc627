package atomicfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/internal/base/filename"
	"example.org/jlx/internal/base/units"
)

// A Policy says which existing files an output may replace.
type Policy struct {
	// Force allows replacing a file that is neither an input nor an archive.
	Force bool
	// Archive says that the output is an archive, and so may replace one by Force.
	Archive bool
	Inputs  []string
}

// An ExistsError is the refusal to replace a file without Force.
type ExistsError struct {
	Path string
	// Holds says what would be lost. It is the file's size, until a caller knows better.
	Holds string
	// Others counts further files of the same output that exist too.
	Others int
}

func (e *ExistsError) Error() string {
	text := e.Path + " already exists, and holds " + e.Holds
	if e.Others > 0 {
		return text + "; the output would replace it and " + units.Count(e.Others, "other file") + ": choose another name, or pass --force to replace them"
	}
	return text + ": choose another name, or pass --force to replace it"
}

// Is makes the error match fs.ErrExist.
func (e *ExistsError) Is(target error) bool { return target == fs.ErrExist }

// Check reports why path must not be written, if so.
func (p Policy) Check(path string) error {
	if err := checkName(path); err != nil {
		return err
	}
	existing, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return WriteError(path, err)
	}
	if !existing.Mode().IsRegular() {
		return fmt.Errorf("%s is a folder or a device: name a file to write", path)
	}
	for _, input := range p.Inputs {
		if stat, err := os.Stat(input); err == nil && os.SameFile(stat, existing) {
			return fmt.Errorf("%s is an input, and inputs are never overwritten: choose another name", path)
		}
	}
	if !p.Archive && existing.Size() > 0 && isArchive(path) {
		return fmt.Errorf("%s is a JLX archive, which may be the only copy of a recording, so it is never replaced by another kind of file: choose another name", path)
	}
	if !p.Force {
		return &ExistsError{Path: path, Holds: units.Bytes(existing.Size())}
	}
	return nil
}

// checkName reports why this system allows no file or folder of that name, if so.
func checkName(path string) error {
	if err := filename.Check(path); err != nil {
		return fmt.Errorf("cannot write %s: %w; choose another name", path, err)
	}
	return nil
}

// isArchive goes by the name too, since the start of an archive may be damaged.
func isArchive(path string) bool {
	if strings.EqualFold(filepath.Ext(path), ".jlx") {
		return true
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var head [4]byte
	_, _ = io.ReadFull(f, head[:])
	return string(head[:]) == "JLX1" || string(head[:]) == "JLX2"
}

// CheckAll is Check for the files of one output. The inputs may be as many as the
// files, so each file is compared only with inputs of its size and age.
func (p Policy) CheckAll(files int, path func(int) string) error {
	type likeness struct{ size, modified int64 }
	of := func(stat fs.FileInfo) likeness { return likeness{stat.Size(), stat.ModTime().UnixNano()} }
	var inputs map[likeness][]string
	var first *ExistsError
	for k := range files {
		if err := checkName(path(k)); err != nil {
			return err
		}
		existing, err := os.Stat(path(k))
		if err != nil {
			continue
		}
		if inputs == nil {
			inputs = map[likeness][]string{}
			for _, input := range p.Inputs {
				if stat, err := os.Stat(input); err == nil {
					inputs[of(stat)] = append(inputs[of(stat)], input)
				}
			}
		}
		narrowed := p
		narrowed.Inputs = inputs[of(existing)]
		err = narrowed.Check(path(k))
		exists, isExists := errors.AsType[*ExistsError](err)
		switch {
		case isExists && first != nil:
			first.Others++
		case isExists:
			first = exists
		case err != nil:
			return err
		}
	}
	if first == nil {
		return nil
	}
	return first
}

// rename gives a file its final name, which has passed Check. Without Force, the
// name is tested and taken in one step.
func (p Policy) rename(from, to string) error {
	if p.Force {
		return WriteError(to, replace(from, to))
	}
	err := renameExclusive(from, to)
	if errors.Is(err, fs.ErrExist) {
		return cmp.Or(p.Check(to), error(&ExistsError{Path: to, Holds: "a link to nothing"}))
	}
	return WriteError(to, err)
}
