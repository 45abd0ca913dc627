package units

import (
	"fmt"

	"example.org/jlx/frame"
)

// Particulars returns the facts that only some recordings have, for a person to read.
func Particulars(info *frame.Info) (fields []frame.Field) {
	add := func(has bool, name, value string) {
		if has {
			fields = append(fields, frame.Field{Name: name, Value: value})
		}
	}
	add(info.SeriesCount > 1, "Series", fmt.Sprintf("%d, of 0 to %d", info.Series, info.SeriesCount-1))
	add(info.Aspect() != 1, "Pixels", Significant(info.Aspect(), 5)+" times as wide as high")
	add(info.White > 0, "Levels", fmt.Sprintf("black at %d, saturated from %d", info.Black, info.White))
	add(info.Bursts.Length > 0, "Bursts", Count(int(info.Bursts.Length), "frame")+" at each trigger")
	return fields
}
