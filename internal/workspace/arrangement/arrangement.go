// Package arrangement stores which cameras saw one event, how their clocks differ, and
// how their pictures are placed. All else about a camera is in its own recipe.
package arrangement

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pairing"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/imaging/compare"
)

// Suffix ends the name of an arrangement's file.
const Suffix = ".cameras.json"

// IsNamed reports whether a path is that of an arrangement.
func IsNamed(path string) bool { return strings.HasSuffix(strings.ToLower(path), Suffix) }

// Named gives a path the suffix, if it lacks it.
func Named(path string) string {
	if IsNamed(path) {
		return path
	}
	return strings.TrimSuffix(path, ".json") + Suffix
}

// An Arrangement is two to [compare.MaxCameras] cameras, in the order of their cells.
type Arrangement struct {
	Cameras []Camera
	// Aligned says that the user has set an offset, so that no time zero moves a camera.
	Aligned bool
	Screen
}

// A Screen says how cameras share the window, or an exported picture.
type Screen struct {
	Layout compare.Layout
	// Pair is the places of the two that a layout superimposes, the lower first.
	Pair [2]int
	// OwnZooms lets each camera zoom alone.
	OwnZooms bool
}

// DefaultScreen is a grid that zooms as one.
var DefaultScreen = Screen{Layout: compare.DefaultLayout, Pair: [2]int{0, 1}}

// A Camera is a recording's part in an arrangement.
type Camera struct {
	// Path is absolute, or names a generator.
	Path    string
	Reading container.Options
	// Lock is on the first camera's clock.
	Lock pairing.Lock
	// Mark may be nil.
	Mark *Mark
	Zoom compare.Zoom

	// written is the path as a file had it. It may be one of another system, which
	// would not come back from Path.
	written writtenPath
}

// A Mark is the frame that a camera was aligned by, and the time that it had then on the
// camera's own clock, or 0 without a rate. If it has another by now, the lock must follow.
type Mark struct {
	Frame frame.Number
	Time  frame.Time
}

type writtenPath struct{ text, folder, meaning string }

// Is reports whether two cameras are the same recording.
func (c Camera) Is(other Camera) bool {
	return c.Path == other.Path && c.Reading.Series == other.Reading.Series && c.Reading.Fields == other.Reading.Fields
}

// Validate names the field that is out of range, as JSON spells it.
func (a Arrangement) Validate() error {
	if n := len(a.Cameras); n < 2 || n > compare.MaxCameras {
		return fmt.Errorf("cameras has %d entries: use 2 to %d", n, compare.MaxCameras)
	}
	for i, c := range a.Cameras {
		if err := c.validate(); err != nil {
			return fmt.Errorf("camera %d: %w", i+1, err)
		}
	}
	if p := a.Pair; p[0] < 0 || p[0] >= p[1] || p[1] >= len(a.Cameras) {
		return fmt.Errorf("pair is [%d, %d]: use two cameras from 1 to %d, the lower first", p[0]+1, p[1]+1, len(a.Cameras))
	}
	if err := a.Layout.Validate(); err != nil {
		return fmt.Errorf("layout: %w", err)
	}
	return nil
}

// MaxShift is the most frames by which a camera without times is moved.
const MaxShift = 1 << 47

func (c Camera) validate() error {
	switch r := c.Reading; {
	case c.Path == "":
		return errors.New("path is empty: name a recording")
	case r.Series < 0 || r.Width < 0 || r.Height < 0:
		return errors.New("series, width or height is negative: use 0 or more")
	case r.Bits < 0 || r.Bits > 16:
		return fmt.Errorf("bits is %d: use 1 to 16", r.Bits)
	case r.ByteOrder != "" && r.ByteOrder != container.LittleEndian && r.ByteOrder != container.BigEndian:
		return fmt.Errorf("byte_order is %.40q: use %s or %s", r.ByteOrder, container.LittleEndian, container.BigEndian)
	case r.Pixel != "" && !slices.Contains(bare.Pixels, r.Pixel):
		return fmt.Errorf("pixel is %.40q: use one of %v", r.Pixel, bare.Pixels)
	case r.Packing != "" && !slices.Contains(bare.Packings, bare.Packing(r.Packing)):
		return fmt.Errorf("packing is %.40q: use one of %v", r.Packing, bare.Packings)
	case c.Lock.Shift < -MaxShift || c.Lock.Shift > MaxShift:
		return fmt.Errorf("offset_frames is %d: that is too far", c.Lock.Shift)
	}
	return c.Zoom.Validate()
}
