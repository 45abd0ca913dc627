package arrangement

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace/input"
)

const (
	version  = 1
	maxBytes = 64 << 10
)

// file is the stored form. It counts cameras from 1, as the window does.
type file struct {
	Version  int            `json:"version"`
	Cameras  []storedCamera `json:"cameras"`
	Aligned  bool           `json:"aligned,omitzero"`
	Layout   compare.Layout `json:"layout"`
	Pair     [2]int         `json:"pair"`
	OwnZooms bool           `json:"own_zooms,omitzero"`
}

type storedCamera struct {
	Path      string              `json:"path"`
	Offset    float64             `json:"offset_s"`
	Shift     frame.Number        `json:"offset_frames,omitzero"`
	Mark      *storedMark         `json:"mark,omitzero"`
	Zoom      compare.Zoom        `json:"zoom,omitzero"`
	Series    int                 `json:"series,omitzero"`
	Fields    bool                `json:"fields,omitzero"`
	Colour    bool                `json:"colour,omitzero"`
	Width     int                 `json:"width,omitzero"`
	Height    int                 `json:"height,omitzero"`
	Bits      int                 `json:"bits,omitzero"`
	ByteOrder container.ByteOrder `json:"byte_order,omitzero"`
	Packing   container.Packing   `json:"packing,omitzero"`
	Pixel     frame.Pixel         `json:"pixel,omitzero"`
	Scan      bool                `json:"scan,omitzero"`
}

type storedMark struct {
	Frame frame.Number `json:"frame"`
	Time  float64      `json:"time_s"`
}

// Read reads the arrangement in a file.
func Read(path string) (Arrangement, error) {
	stat, err := os.Stat(path)
	if err != nil {
		return Arrangement{}, fmt.Errorf("cannot open %s: %w", path, errors.Unwrap(err))
	}
	if !stat.Mode().IsRegular() || stat.Size() > maxBytes {
		return Arrangement{}, fmt.Errorf("%s is not an arrangement of cameras, which is a file of %d KiB at most", path, maxBytes>>10)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return Arrangement{}, err
	}
	a, err := decode(text, filepath.Dir(input.Absolute(path)))
	if err != nil {
		return a, fmt.Errorf("%s is not a sound arrangement of cameras: %w", path, err)
	}
	return a, nil
}

// decode takes relative paths from a folder.
func decode(text []byte, folder string) (a Arrangement, err error) {
	f, err := parse(bytes.TrimPrefix(text, []byte("\ufeff")))
	if err != nil {
		return a, err
	}
	a.Screen = Screen{Layout: f.Layout, Pair: [2]int{f.Pair[0] - 1, f.Pair[1] - 1}, OwnZooms: f.OwnZooms}
	for i, s := range f.Cameras {
		if !timespan.Holds(s.Offset) {
			return a, fmt.Errorf("camera %d: offset_s is %v: use %d days at most", i+1, s.Offset, timespan.Days)
		}
		var mark *Mark
		if m := s.Mark; m != nil && !timespan.Holds(m.Time) {
			return a, fmt.Errorf("camera %d: its mark's time_s is %v: remove the mark", i+1, m.Time)
		} else if m != nil {
			mark = &Mark{m.Frame, frame.Seconds(m.Time)}
		}
		a.Aligned = a.Aligned || f.Aligned || s.Offset != 0
		path := resolve(s.Path, folder)
		a.Cameras = append(a.Cameras, Camera{
			Path: path, written: writtenPath{s.Path, folder, path}, Mark: mark, Zoom: s.Zoom,
			Lock: pairing.Lock{Offset: frame.Seconds(s.Offset), Shift: s.Shift},
			Reading: container.Options{
				Width: s.Width, Height: s.Height, Bits: s.Bits, ByteOrder: s.ByteOrder, Packing: s.Packing, Pixel: s.Pixel,
				Colour: s.Colour, Series: s.Series, Fields: s.Fields, Scan: s.Scan,
			},
		})
	}
	return a, a.Validate()
}

func parse(text []byte) (file, error) {
	// A later version may have other fields, and its number explains more than they would.
	var head struct{ Version int }
	err := json.Unmarshal(text, &head)
	if bad, isSyntax := errors.AsType[*json.SyntaxError](err); isSyntax {
		return file{}, fmt.Errorf("line %d is not valid JSON: %w", 1+bytes.Count(text[:bad.Offset], []byte("\n")), err)
	}
	if head.Version > version {
		return file{}, fmt.Errorf("it has version %d, and this program reads up to %d: use a later release", head.Version, version)
	}
	if head.Version != version {
		return file{}, fmt.Errorf(`it lacks "version": %d`, version)
	}
	f := file{Layout: compare.DefaultLayout, Pair: [2]int{1, 2}}
	d := json.NewDecoder(bytes.NewReader(text))
	d.DisallowUnknownFields()
	err = d.Decode(&f)
	if wrong, isType := errors.AsType[*json.UnmarshalTypeError](err); isType {
		return f, fmt.Errorf("%s cannot be this %.40s: correct it", wrong.Field, wrong.Value)
	}
	if err != nil {
		return f, fmt.Errorf("it has an %.80s: remove it", strings.TrimPrefix(err.Error(), "json: "))
	}
	return f, nil
}

func resolve(written, folder string) string {
	switch path := filepath.FromSlash(written); {
	case written == "" || strings.HasPrefix(written, generate.Prefix):
		return written
	case filepath.IsAbs(path):
		return filepath.Clean(path)
	default:
		return filepath.Join(folder, path)
	}
}

// encode writes paths relative to a folder where they can be, unless that is empty.
func (a Arrangement) encode(w io.Writer, folder string) error {
	if err := a.Validate(); err != nil {
		return err
	}
	f := file{Version: version, Layout: a.Layout, Pair: [2]int{a.Pair[0] + 1, a.Pair[1] + 1}, OwnZooms: a.OwnZooms}
	// An offset says so itself.
	f.Aligned = a.Aligned && !slices.ContainsFunc(a.Cameras, func(c Camera) bool { return c.Lock.Offset != 0 })
	for _, c := range a.Cameras {
		r := c.Reading
		var mark *storedMark
		if c.Mark != nil {
			mark = &storedMark{c.Mark.Frame, float64(c.Mark.Time) / float64(frame.Second)}
		}
		f.Cameras = append(f.Cameras, storedCamera{
			Path: c.pathFrom(folder), Offset: float64(c.Lock.Offset) / float64(frame.Second), Shift: c.Lock.Shift, Mark: mark, Zoom: c.Zoom,
			Series: r.Series, Fields: r.Fields, Scan: r.Scan, Colour: r.Colour, Width: r.Width, Height: r.Height, Bits: r.Bits, ByteOrder: r.ByteOrder,
			Packing: r.Packing, Pixel: r.Pixel,
		})
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(f)
}

func (c Camera) pathFrom(folder string) string {
	if c.written.folder == folder && c.written.meaning == c.Path {
		return c.written.text
	}
	relative, err := filepath.Rel(folder, c.Path)
	switch {
	case folder == "" || err != nil:
		return c.Path
	case strings.HasPrefix(relative, generate.Prefix):
		return "./" + filepath.ToSlash(relative)
	}
	return filepath.ToSlash(relative)
}
