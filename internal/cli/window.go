//go:build !nogui

package cli

import (
	"context"

	"example.org/jlx/app"
	"example.org/jlx/internal/launch"
	"example.org/jlx/internal/version"
)

func (e *env) view(ctx context.Context, v *viewing) error {
	options := app.Options{
		Inputs: v.inputs, Input: e.input, Scheduler: e.scheduler(),
		Frames: v.recipe.frames, Filters: v.recipe.filters,
		Play: v.play, Reverse: v.reverse, Loop: v.loop, EveryFrame: v.everyFrame, Rate: v.rate,
		ExitAfter: v.exitAfter, Started: launch.Time, Version: version.Number,
	}
	if v.recipe.path != "" {
		r, err := v.recipe.recipe()
		if err != nil {
			return err
		}
		options.Recipe, options.Filters = &r, nil
	}
	stats, err := app.Run(ctx, options)
	if err != nil || !v.stats {
		return err
	}
	return printJSON(e, stats)
}
