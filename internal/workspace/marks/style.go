package marks

import (
	"cmp"
	"fmt"
	"slices"
)

// A Trail says which part of a track's path is drawn.
type Trail string

// The trails.
const (
	TrailBoth   Trail = ""
	TrailBehind Trail = "behind"
	TrailNone   Trail = "none"
)

// The lengths of a trail, in frames to either side.
const (
	DefaultTrail = 400
	MaxTrail     = 1_000_000
)

// A Style says how much of the marks is drawn, on screen and in exports.
type Style struct {
	Trail Trail `json:"trail,omitzero"`
	// TrailFrames of 0 means DefaultTrail.
	TrailFrames int `json:"trail_frames,omitzero"`
	// NoPatches and NoNames leave out the square round a tracked feature, and the label beside it.
	NoPatches bool `json:"no_patches,omitzero"`
	NoNames   bool `json:"no_names,omitzero"`
	// NoCalibration leaves out the line or the rectangle that sets the scale, and the axes.
	NoCalibration bool `json:"no_calibration,omitzero"`
}

// TrailLength returns the frames that a trail reaches.
func (s Style) TrailLength() int { return cmp.Or(s.TrailFrames, DefaultTrail) }

func (s Style) validate() error {
	switch {
	case !slices.Contains([]Trail{TrailBoth, TrailBehind, TrailNone}, s.Trail):
		return fmt.Errorf("style.trail: %.40q is unknown; choose behind or none, or leave it out", s.Trail)
	case s.TrailFrames < 0 || s.TrailFrames > MaxTrail:
		return fmt.Errorf("style.trail_frames: %d is not from 1 to %d", s.TrailFrames, MaxTrail)
	}
	return nil
}
