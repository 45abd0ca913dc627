package tiff

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/base/units"
)

// An axisKind names one step along an axis.
type axisKind string

const (
	timePoint axisKind = "time point"
	channel   axisKind = "channel"
	slice     axisKind = "slice"
	position  axisKind = "position"
	layer     axisKind = "layer"
)

// axisLetters are those of OME's DimensionOrder, ImageJ's order and tifffile's axes.
var axisLetters = map[rune]axisKind{'T': timePoint, 'C': channel, 'Z': slice, 'R': position, 'M': position}

// An axis is one of the directions in which pages are arranged.
type axis struct {
	kind axisKind
	size int
}

// axes arrange pages, with the one that changes fastest first. The frames lie
// along one, and each place on the others is a series.
type axes []axis

// pages returns their number, or one above the limit of frames.
func (a axes) pages() int64 {
	count := int64(1)
	for _, x := range a {
		count = min(count*min(int64(x.size), storage.MaxFrames+1), storage.MaxFrames+1)
	}
	return count
}

// frameAxis returns the place of the axis that the frames lie along, or -1 for a
// single moment. Programs call any stack's pages slices, or even channels, unless
// told otherwise; but few instruments have more than a handful of those.
func (a axes) frameAxis() int {
	const mostChannels = 4
	best, bestRank := -1, 0
	for i, x := range a {
		rank := 2
		switch {
		case x.size < 2, x.kind == position:
			continue
		case x.kind == timePoint:
			return i
		case x.kind == channel && x.size <= mostChannels:
			continue
		case x.kind == channel:
			rank = 1
		}
		if best < 0 || cmp.Or(rank-bestRank, x.size-a[best].size) >= 0 {
			best, bestRank = i, rank
		}
	}
	return best
}

func (a axes) along() axis {
	if i := a.frameAxis(); i >= 0 {
		return a[i]
	}
	return axis{timePoint, 1}
}

func (a axes) seriesCount() int { return int(max(a.pages()/int64(a.along().size), 1)) }

// line returns the pages of a series, and its name.
func (a axes) line(series int) (l line, name string) {
	l.stride = int(a.pages())
	var places []string
	frameAxis, stride := a.frameAxis(), 1
	for i, x := range a {
		if i == frameAxis {
			l.stride = stride
		} else if x.size > 1 {
			l.first += series % x.size * stride
			places = append(places, fmt.Sprint(x.kind, " ", series%x.size))
			series /= x.size
		}
		stride *= x.size
	}
	return l, strings.Join(places, ", ")
}

// seriesOf returns the series that a page belongs to.
func (a axes) seriesOf(page int) (series int) {
	frameAxis, weight := a.frameAxis(), 1
	for i, x := range a {
		if i != frameAxis {
			series += page % x.size * weight
			weight *= x.size
		}
		page /= x.size
	}
	return series
}

// seriesKinds returns the kinds of axis that tell the series apart.
func (a axes) seriesKinds() (kinds []axisKind) {
	for i, x := range a {
		if i != a.frameAxis() && x.size > 1 {
			kinds = append(kinds, x.kind)
		}
	}
	return kinds
}

// plural names series that differ along some kinds of axis.
func plural(kinds []axisKind) string {
	var names []string
	for _, kind := range slices.Compact(slices.Sorted(slices.Values(kinds))) {
		names = append(names, string(kind)+"s")
	}
	if len(names) > 1 {
		return "series of " + strings.Join(names, " and ")
	}
	return strings.Join(names, "")
}

func (a axes) String() string {
	var parts []string
	for _, x := range a {
		parts = append(parts, units.Count(x.size, string(x.kind)))
	}
	return strings.Join(parts, ", ")
}
