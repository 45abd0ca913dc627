//go:build !nogui

package cli

import (
	"context"

	_ "example.org/jlx/app" // sets viewer.Run
	"example.org/jlx/internal/cli/viewer"
)

func (e *env) view(ctx context.Context, v *viewing) error {
	options := viewer.Options{
		Inputs: v.inputs, Input: e.input, Scheduler: e.scheduler(),
		Frames: v.recipe.frames, Filters: v.recipe.filters,
		Play: v.play, Reverse: v.reverse, Loop: v.loop, EveryFrame: v.everyFrame, Rate: v.rate,
		ExitAfter: v.exitAfter,
	}
	if v.recipe.path != "" {
		r, err := v.recipe.recipe()
		if err != nil {
			return err
		}
		options.Recipe, options.Filters = &r, nil
	}
	stats, err := viewer.Run(ctx, options)
	if err != nil || !v.stats {
		return err
	}
	return printJSON(e, stats)
}
