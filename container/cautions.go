package container

import (
	"fmt"

	"example.org/jlx/container/internal/fields"
	"example.org/jlx/container/internal/photron"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/base/units"
)

// caution warns of what is amiss with a recording's times, whichever format has them.
func caution(info *frame.Info) {
	timespan.Guard(info)
	if length := int(info.Bursts.Length); length > 0 {
		info.Warnings = append(info.Warnings, fmt.Sprintf(
			"the camera recorded a burst of %s at each trigger; the pauses between bursts are unknown, so times run on as if there were none, and no speed is taken across one",
			units.Count(length, "frame")))
	}
}

// recall gives an archive the cautions that its original's metadata calls for.
func recall(info *frame.Info) {
	tracks.RecallDoubt(info)
	photron.RecallBursts(info)
	fields.Recall(info)
}
