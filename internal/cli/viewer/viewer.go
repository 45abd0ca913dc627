// Package viewer is what the command line and the window know of each other.
// Package app lies outside internal, so anything that it exported would be a
// promise to other programs.
package viewer

import (
	"context"
	"time"

	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
	"example.org/jlx/scheduler"
)

// Run shows the window until the user closes it or ctx ends. Call it once, from
// the main goroutine. SIGINT and SIGTERM close the window too.
//
// An input that does not open is reported in the window, and returned as an
// error at the end unless something else was opened. With Play or ExitAfter it
// ends the run at once.
//
// Importing app sets it.
var Run func(ctx context.Context, options Options) (Stats, error)

// Icon is the window's, as a PNG file. The main package sets it.
var Icon []byte

// Options say what the window opens, and how it begins.
type Options struct {
	// Inputs are none for the start screen, one recording, or two to compare.
	Inputs    []string
	Input     input.Options
	Scheduler *scheduler.Scheduler

	// Recipe replaces the one remembered for the first input. Frames replaces
	// its range, and Filters its filters, unless they are empty.
	Recipe  *recipe.Recipe
	Frames  selection.Frames
	Filters filter.Specs

	Play, Reverse, Loop, EveryFrame bool
	// Rate is in recorded frames a second; 0 means 30.
	Rate float64
	// ExitAfter closes the window so long after its first picture; 0 means never.
	ExitAfter time.Duration
}

// Adjust turns the recipe remembered for the first input into the one asked for.
func (o Options) Adjust(r *recipe.Recipe) {
	if o.Recipe != nil {
		*r = o.Recipe.Clone()
	}
	if !o.Frames.IsZero() {
		r.Frames = o.Frames
	}
	if len(o.Filters) > 0 && o.Recipe == nil {
		r.Filters = nil
	}
	for _, spec := range o.Filters {
		r.Filters = append(r.Filters, recipe.Filter{Spec: spec})
	}
}

// Stats are the figures of playback, over all the recordings that were open.
type Stats struct {
	// Shown counts the different frames that were really painted.
	Shown int `json:"shown"`
	// Skipped frames were passed over because the rate exceeds the screen's.
	Skipped int `json:"skipped"`
	// Dropped frames were due, but not ready.
	Dropped      int     `json:"dropped"`
	FirstFrameMS float64 `json:"first_frame_ms"`
	// Seconds is the time spent playing.
	Seconds float64 `json:"seconds"`
}
