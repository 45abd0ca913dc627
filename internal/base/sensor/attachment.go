package sensor

import (
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/timespan"
)

// The limits of what a recording may have.
const (
	MaxFiles    = 32
	MaxChannels = 4096
	MaxRate     = 1e15
	maxUnit     = 64
)

// ShownAtFirst is how many of a file's channels are shown until a person chooses.
const ShownAtFirst = 8

// An Attachment is a sensor file that goes with a recording, as its recipe has it.
type Attachment struct {
	// Path has forward slashes. Unless it is absolute, it starts at the recording's folder,
	// and FullPath is where to look if the recording has moved without it.
	Path     string `json:"path"`
	FullPath string `json:"full_path,omitzero"`
	// Offset is added to the file's times, to give times on the camera's own clock. So
	// moving time zero does not put the two out of step.
	Offset float64 `json:"offset_s,omitzero"`
	Timing
	Channels []Setting `json:"channels,omitempty"`
}

// Timing supplies what a file does not say of its times, or says wrongly.
type Timing struct {
	// Rate is zero, or the samples a second of every channel.
	Rate float64 `json:"rate_hz,omitzero"`
	// TimeUnit is for a column of times that names none.
	TimeUnit TimeUnit `json:"time_unit,omitzero"`
}

// A Setting is what a person chose for one channel.
type Setting struct {
	Name   string `json:"name"`
	Hidden bool   `json:"hidden,omitzero"`
	// Scale multiplies the values, and Unit replaces the file's, unless they are zero.
	Scale float64   `json:"scale,omitzero"`
	Unit  string    `json:"unit,omitzero"`
	CFC   cfc.Class `json:"cfc,omitzero"`
}

// Setting returns that of the channel of a name, which is at an index in its file.
func (a Attachment) Setting(name string, index int) Setting {
	if i := slices.IndexFunc(a.Channels, func(s Setting) bool { return s.Name == name }); i >= 0 {
		return a.Channels[i]
	}
	return Setting{Name: name, Hidden: index >= ShownAtFirst}
}

// Set replaces or adds a channel's setting.
func (a *Attachment) Set(s Setting) {
	a.Channels = slices.Clone(a.Channels)
	if i := slices.IndexFunc(a.Channels, func(other Setting) bool { return other.Name == s.Name }); i >= 0 {
		a.Channels[i] = s
	} else {
		a.Channels = append(a.Channels, s)
	}
}

// Equal reports whether two are the same file, set up alike.
func (a Attachment) Equal(b Attachment) bool {
	return a.Path == b.Path && a.FullPath == b.FullPath && a.Offset == b.Offset && a.Timing == b.Timing && slices.Equal(a.Channels, b.Channels)
}

// Validate names the first field that cannot be right, as JSON spells it.
func (a Attachment) Validate() error {
	switch {
	case a.Path == "":
		return fmt.Errorf("path is missing: name the sensor file")
	case !timespan.Holds(a.Offset):
		return fmt.Errorf("offset_s is %v: use %d days at most", a.Offset, timespan.Days)
	case a.Rate != 0 && !IsRate(a.Rate):
		return fmt.Errorf("rate_hz is %v: use a rate from %g to %g, or leave it out", a.Rate, 1/MaxRate, MaxRate)
	case a.TimeUnit != "" && a.TimeUnit.Seconds() == 0:
		return fmt.Errorf("time_unit is %.40q: use s, ms, µs or ns", a.TimeUnit)
	case len(a.Channels) > MaxChannels:
		return fmt.Errorf("channels has %d entries: use %d at most", len(a.Channels), MaxChannels)
	}
	named := map[string]bool{}
	for i, s := range a.Channels {
		if named[s.Name] {
			return fmt.Errorf("channels[%d].name: %.40q is given twice; keep one", i, s.Name)
		}
		named[s.Name] = true
		if err := s.Validate(); err != nil {
			return fmt.Errorf("channels[%d].%w", i, err)
		}
	}
	return nil
}

// IsRate reports whether a number can be one of samples a second.
func IsRate(rate float64) bool { return rate >= 1/MaxRate && rate <= MaxRate }

// Validate names the first field that cannot be right, as JSON spells it.
func (s Setting) Validate() error {
	if math.IsNaN(s.Scale) || math.IsInf(s.Scale, 0) {
		return fmt.Errorf("scale is %v: use a number", s.Scale)
	}
	if len(s.Unit) > maxUnit {
		return fmt.Errorf("unit is too long: use %d letters at most", maxUnit)
	}
	if err := s.CFC.Validate(); err != nil {
		return fmt.Errorf("cfc: %w", err)
	}
	return nil
}

// Attachments are those of one recording. Copies share their settings, which
// [Attachment.Set] never changes in place.
type Attachments []Attachment

// Find returns the one of a path, or nil.
func (list Attachments) Find(path string) *Attachment {
	if i := slices.IndexFunc(list, func(a Attachment) bool { return a.Path == path }); i >= 0 {
		return &list[i]
	}
	return nil
}

// Equal reports whether two lists have the same, in the same order.
func (list Attachments) Equal(other Attachments) bool {
	return slices.EqualFunc(list, other, Attachment.Equal)
}

// Validate names the first field that cannot be right, as JSON spells it after the list's name.
func (list Attachments) Validate() error {
	if len(list) > MaxFiles {
		return fmt.Errorf(" has %d entries: use %d at most", len(list), MaxFiles)
	}
	for i, a := range list {
		if err := a.Validate(); err != nil {
			return fmt.Errorf("[%d].%w", i, err)
		}
		if list[:i].Find(a.Path) != nil {
			return fmt.Errorf("[%d].path: %.80q is given twice; keep one", i, a.Path)
		}
	}
	return nil
}

// Merge returns base with the changes of both mine and theirs. Where both changed one
// setting, mine wins. A file that one removed and the other changed is kept.
func Merge(base, mine, theirs Attachments) (merged Attachments) {
	for _, a := range mine {
		before, their := base.Find(a.Path), theirs.Find(a.Path)
		switch {
		case their != nil && before != nil:
			merged = append(merged, mergeOne(*before, a, *their))
		case their != nil:
			merged = append(merged, mergeOne(Attachment{}, a, *their))
		case before == nil || !before.Equal(a):
			merged = append(merged, a)
		}
	}
	for _, a := range theirs {
		if before := base.Find(a.Path); mine.Find(a.Path) == nil && (before == nil || !before.Equal(a)) {
			merged = append(merged, a)
		}
	}
	return merged
}

func mergeOne(base, mine, theirs Attachment) Attachment {
	if mine.Offset == base.Offset {
		mine.Offset = theirs.Offset
	}
	if mine.Timing == base.Timing {
		mine.Timing = theirs.Timing
	}
	if slices.Equal(mine.Channels, base.Channels) {
		mine.Channels = theirs.Channels
		return mine
	}
	for _, s := range theirs.Channels {
		if !slices.Contains(base.Channels, s) && mine.Setting(s.Name, 0) == base.Setting(s.Name, 0) {
			mine.Set(s)
		}
	}
	return mine
}
