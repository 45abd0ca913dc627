package container

import (
	"fmt"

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
