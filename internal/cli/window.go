//go:build !nogui

package cli

import (
	"context"
	"errors"

	_ "example.org/jlx/app" // sets viewer.Run
	"example.org/jlx/frame"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/diskcache"
)

func (e *env) view(ctx context.Context, v *viewing) error {
	e.hasWindow = true
	options := viewer.Options{
		Workspace: e.workspaceConfig(),
		Play:      v.play, Reverse: v.reverse, Loop: v.loop, EveryFrame: v.everyFrame, Rate: frame.Rate(v.rate),
		ExitAfter: v.exitAfter,
	}
	options.Workspace.CacheDir, options.Workspace.CacheLimit = diskcache.UserDir(), v.diskCache
	first, err := v.recipe.request("", e.input)
	if err != nil {
		return err
	}
	for i, name := range v.inputs {
		q := first
		if i > 0 {
			// One camera's rate, series, time zero and recipe are not another's.
			q = workspace.Request{Reading: e.input}
			q.Reading.Rate, q.Reading.Series, q.Reading.Zero = 0, 0, nil
		}
		q.Name = name
		options.Inputs = append(options.Inputs, q)
	}
	if e.ownsProcess {
		leaveOwnConsole()
	}
	if e.ownsProcess && len(v.inputs) == 0 {
		leaveOwnFolder()
	}
	stats, err := viewer.Run(ctx, options)
	_, failedToStart := errors.AsType[viewer.StartError](err)
	e.toldInWindow = !failedToStart && !v.play
	if err != nil || !v.stats {
		return err
	}
	return printJSON(e, stats)
}
