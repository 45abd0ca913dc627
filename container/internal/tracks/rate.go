package tracks

import (
	"slices"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// RateSource names the line of metadata that says where the rate comes from.
const RateSource = "Source of the rate"

// IsForPlaying reports whether a rate is one that players use. A camera's clock
// may run a little over 60.
func IsForPlaying(rate frame.Rate) bool { return rate > 0 && rate < 61 }

// DoubtRate records that the video's rate may be only that of playing it.
func DoubtRate(info *storage.Facts) {
	info.PlaybackRate = true
	info.Note(doubt.Name, doubt.Value)
}

var doubt = frame.Field{Name: RateSource, Value: "the video's own, which may be a playback speed; --fps gives the camera's"}

// RecallDoubt reads that from the metadata, which is all that version 1 of JLX2 keeps of it.
// A rate that the user gave replaces the stamps.
func RecallDoubt(info *frame.Info) {
	info.PlaybackRate = info.PlaybackRate || info.Stamped && IsForPlaying(info.Rate) && slices.Contains(info.Metadata, doubt)
}

// WarnOfDropped tells that the timeline has gaps for so many frames, if any.
func WarnOfDropped(info *storage.Facts, dropped int64) {
	if dropped == 1 {
		info.Warn("1 frame was dropped in recording or cutting; its number is left out, and its time passes")
	} else if dropped > 1 {
		info.Warn("%d frames were dropped in recording or cutting; their numbers are left out, and their time passes", dropped)
	}
}
