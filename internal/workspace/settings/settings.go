// Package settings keeps the viewer's recent files and preferences in a small
// JSON file.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
)

const (
	version = 1
	// MaxRecent is the number of recordings that are remembered.
	MaxRecent = 8
	// maxBytes is far more than a file with MaxRecent long paths takes.
	maxBytes = 1 << 20
)

// Settings outlast a run of the viewer. The zero value is that of a first run.
type Settings struct {
	// Recent are the recordings opened last, the latest first.
	Recent []Recent `json:"recent,omitempty"`
	// Panel is the title of the side panel's open tab, or empty.
	Panel string `json:"panel,omitempty"`
	// Width and Height are the window's size, or zero.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// NoDiskCache says that the user has switched it off.
	NoDiskCache bool `json:"no_disk_cache,omitempty"`
}

// A Recent is a recording, with what it takes to open it again.
type Recent struct {
	Path string `json:"path"`
	// Raw describes a file without a header.
	Raw Raw `json:"raw,omitzero"`
}

// Raw is the layout that the user gave for a file without a header.
type Raw struct {
	Width     int  `json:"width"`
	Height    int  `json:"height"`
	Bits      int  `json:"bits"`
	BigEndian bool `json:"big_endian,omitempty"`
	// Packing is a name of package bare's.
	Packing string      `json:"packing,omitempty"`
	Pixel   frame.Pixel `json:"pixel,omitempty"`
}

type stored struct {
	Version int `json:"version"`
	Settings
}

// Path returns the place of the user's settings.
func Path() (string, error) {
	folder, err := os.UserConfigDir()
	return filepath.Join(folder, "jlx", "settings.json"), err
}

// ErrNewer marks the settings of a later version of the program.
var ErrNewer = errors.New("written by a newer JLX Player")

// Load reads a file. One that does not exist gives the zero Settings.
func Load(path string) (Settings, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Settings{}, nil
	}
	if err != nil {
		return Settings{}, err
	}
	defer f.Close()
	s, err := decode(f)
	if err != nil {
		return Settings{}, fmt.Errorf("the settings in %s are unreadable: %w", path, err)
	}
	return s, nil
}

func decode(r io.Reader) (Settings, error) {
	var file stored
	err := json.NewDecoder(io.LimitReader(r, maxBytes)).Decode(&file)
	if file.Version > version {
		return Settings{}, ErrNewer
	}
	file.Recent = slices.DeleteFunc(file.Recent, func(r Recent) bool { return r.Path == "" })
	file.Recent = file.Recent[:min(len(file.Recent), MaxRecent)]
	return file.Settings, err
}

// Update changes the file as it is now, so that two open windows keep each
// other's changes. It replaces a damaged file, but never a newer version's.
func Update(path string, change func(*Settings)) error {
	s, err := Load(path)
	if errors.Is(err, ErrNewer) {
		return err
	}
	change(&s)
	data, err := json.MarshalIndent(stored{version, s}, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.WriteFile(path, append(data, '\n'), atomicfile.Policy{Force: true})
}

// Remember puts a recording first among the recent ones.
func (s *Settings) Remember(r Recent) {
	s.Forget(r.Path)
	s.Recent = append([]Recent{r}, s.Recent[:min(len(s.Recent), MaxRecent-1)]...)
}

// Forget removes a recording from the recent ones.
func (s *Settings) Forget(path string) {
	s.Recent = slices.DeleteFunc(slices.Clone(s.Recent), func(r Recent) bool { return r.Path == path })
}
