package workspace

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/workspace/recipe"
)

// signalling is the workspace's part in showing sensor channels.
type signalling struct {
	// SignalsChanged comes when [Workspace.Signals] or a recording's sensor files have changed.
	SignalsChanged Hook[*Recording]
}

// sensing is a recording's sensor files, as far as they have been read.
type sensing struct{}

// NamedSignals are sensor files that a request adds to those of the recipe.
type NamedSignals struct {
	Paths  []string
	Offset *frame.Time
	Timing sensor.Timing
}

func (n NamedSignals) addTo(r recipe.Recipe, _ string) recipe.Recipe { return r }

func (w *Workspace) watchSignals() {}

func (r *Recording) signalFiles() []string { return nil }

// Signals returns the shown channels of all recordings, on the leader's clock.
func (w *Workspace) Signals() []sensor.Trace { return nil }

// Signals returns the channels that are shown, on the recording's clock.
func (r *Recording) Signals() []sensor.Trace { return nil }

// LoadSignals reads the sensor files of a recording from [Workspace.Load].
func (r *Recording) LoadSignals(context.Context) (remarks []Notice, err error) { return nil, nil }

// ShowChannel shows or hides a channel.
func (r *Recording) ShowChannel(sensor.Key, bool) {}

// AlignSignal moves a channel's file, so that what is now at a time comes to the playhead.
func (r *Recording) AlignSignal(sensor.Key, float64) {}
