package spectrum

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/selection"
)

// Magnifier returns the filter that makes one vibration of an input's track plain to
// see: the peak nearest to a frequency, which it returns too.
func Magnifier(in analysis.Input, hz float64) (filter.Spec, Peak, error) {
	s, err := OfTrack(in)
	if err != nil {
		return filter.Spec{}, Peak{}, err
	}
	if len(s.Peaks) == 0 {
		return filter.Spec{}, Peak{}, errors.New("no vibration stands out from the noise, so there is none to magnify")
	}
	peak := slices.MinFunc(s.Peaks, func(a, b Peak) int { return cmp.Compare(math.Abs(a.Hz-hz), math.Abs(b.Hz-hz)) })
	// A wider band follows a vibration that swells and fades, but must not reach the next.
	half := max(peak.Hz/20, 2*s.Resolution)
	for _, other := range s.Peaks {
		if other != peak {
			half = min(half, math.Abs(other.Hz-peak.Hz)/3)
		}
	}
	half = min(half, peak.Hz/2)
	// A swing of a hundredth of the picture is plain, and does not yet tear it.
	const leastPixels, mostPixels, leastGain = 2, 6, 2
	wanted := max(leastPixels, min(mostPixels, float64(min(in.Info.Width, in.Info.Height))/200))
	gain := max(leastGain, min(filter.MaxGain, wanted*in.Pixel()/peak.Amplitude))
	spec, err := filter.Magnify(peak.Hz-half, peak.Hz+half, gain, trackedFrames(in))
	return spec, peak, err
}

// trackedFrames are those from the track's first to its last.
func trackedFrames(in analysis.Input) selection.Frames {
	first, _ := in.Info.Index(in.Track.Fixes[0].Frame)
	last, _ := in.Info.Index(in.Track.Fixes[len(in.Track.Fixes)-1].Frame)
	r := frame.Range{First: first, Last: min(last, in.Info.Frames-1)}
	if r == in.Info.All() {
		return selection.Frames{}
	}
	return selection.Of(in.Info, r)
}
