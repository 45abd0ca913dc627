package workspace

import (
	"context"

	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
)

// ReadingOf returns reading with the series and the fields that give the frames on which a
// recipe was made. It finds them by content, so it needs nothing that an old recipe lacks.
// If none do, or the recording cannot be read, reading stays as it is. Any goroutine may call it.
func ReadingOf(ctx context.Context, name string, reading Reading, origin recipe.Origin) Reading {
	if origin.Content == "" {
		return reading
	}
	for series, count := 0, 1; series < count && ctx.Err() == nil; series++ {
		for _, fields := range []bool{false, true} {
			trial := reading.AsStored()
			trial.Series, trial.Fields = series, fields
			source, err := input.Open(ctx, name, trial)
			if err != nil {
				break
			}
			count = max(count, source.Info().SeriesCount)
			isOwn, _ := identity.Of(source).Has(ctx, origin.Content)
			source.Close()
			if isOwn {
				reading.Options = trial.Options
				return reading
			}
		}
	}
	return reading
}
