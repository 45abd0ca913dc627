// Package viewer is what the command line and the window know of each other.
// Package app lies outside internal, so anything that it exported would be a
// promise to other programs.
package viewer

import (
	"context"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace"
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

// A StartError is the failure to show a window at all.
type StartError string

func (e StartError) Error() string { return string(e) }

// Icon is the window's, as a PNG file. The main package sets it.
var Icon []byte

// Options say what the window opens, and how it begins.
type Options struct {
	Workspace workspace.Config
	// Inputs are none for the start screen, or the leader and its followers.
	Inputs []workspace.Request

	Play, Reverse, Loop, EveryFrame bool
	// Rate is in recorded frames a second; 0 means 30.
	Rate frame.Rate
	// ExitAfter closes the window so long after its first picture; 0 means never.
	ExitAfter time.Duration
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
