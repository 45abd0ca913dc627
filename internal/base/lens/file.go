package lens

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
)

const (
	format  = "jlx lens"
	version = 1
	maxSize = 64 << 10
)

// A header begins every version of a lens file.
type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type file struct {
	header
	Model
}

var errNoLens = errors.New("it is no lens file: choose one that was made from a checkerboard")

// Read reads a lens file.
func Read(path string) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the lens model: %w", err)
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, maxSize))
	if err != nil {
		return nil, fmt.Errorf("cannot read the lens model: %w", err)
	}
	m, err := parse(bytes.TrimPrefix(text, []byte("\ufeff")))
	if err != nil {
		return nil, fmt.Errorf("lens model %s: %w", path, err)
	}
	return m, nil
}

func parse(text []byte) (*Model, error) {
	var f file
	if err := json.Unmarshal(text, &f.header); err != nil && bytes.Contains(text, []byte(format)) {
		return nil, fmt.Errorf("it is not valid JSON: %w", err)
	}
	switch {
	case f.Format != format:
		return nil, errNoLens
	case f.Version > version:
		return nil, fmt.Errorf("version %d is %w: this program reads up to version %d; get a newer one", f.Version, frame.ErrUnsupported, version)
	case f.Version < 1:
		return nil, fmt.Errorf(`version is missing or wrong: write "version": %d`, version)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	// A misspelt term would silently count as zero.
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return nil, err
	}
	return &f.Model, f.Validate()
}

// Write writes a lens file, unless Read would refuse it.
func (m *Model) Write(path string, policy atomicfile.Policy) error {
	text, err := json.MarshalIndent(file{header{format, version}, *m}, "", "  ")
	if err := errors.Join(err, m.Validate()); err != nil {
		return fmt.Errorf("cannot save the lens model %s: %w", path, err)
	}
	return atomicfile.WriteFile(path, append(text, '\n'), policy)
}
