// Package tracks holds what every reader of a video container decides alike:
// which track is the recording, what is left out, and what its rate is worth.
package tracks

import (
	"fmt"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// A Kind is what a track holds, by the name that the user is told.
type Kind string

// The kinds, in the order in which they are told.
const (
	Video     Kind = "video track"
	Sound     Kind = "sound track"
	Subtitles Kind = "subtitle track"
	Data      Kind = "data track"
	Cover     Kind = "cover picture"
	Thumbnail Kind = "thumbnail track"
	Still     Kind = "still picture"
	Attached  Kind = "attached file"
	// None is a track that is empty, or whose content is in the metadata.
	None Kind = ""
)

// A Track is one stream of a container.
type Track struct {
	Kind Kind
	// Pixels, Pictures and Rate describe video, and are zero where unknown.
	Pixels, Pictures int
	Rate             frame.Rate
}

// kindAmong finds the pictures that go with a longer video, though not marked so.
func (t Track) kindAmong(all []Track) Kind {
	const slideShow = 2
	for _, main := range all {
		switch {
		case t.Kind != Video || main.Kind != Video || t.Pictures >= main.Pictures:
		case t.Pictures == 1:
			return Still
		case t.Rate > 0 && t.Rate <= slideShow && 4*t.Pixels <= main.Pixels:
			return Thumbnail
		}
	}
	return t.Kind
}

// Choose returns the place among all of the track that is a series, and tells
// what is left out with it.
func Choose(info *storage.Facts, all []Track, series int) (int, error) {
	var videos []int
	counts := make(map[Kind]int)
	for i, t := range all {
		kind := t.kindAmong(all)
		if kind == Video {
			videos = append(videos, i)
		}
		counts[kind]++
	}
	switch {
	case len(videos) == 0 && counts[Sound] > 0:
		return 0, storage.Unsupported("this file holds sound, and no video")
	case len(videos) == 0:
		return 0, storage.Unsupported("this file holds no video")
	}
	if err := info.ChooseSeries(series, len(videos), string(Video)+"s"); err != nil {
		return 0, err
	}
	for _, kind := range []Kind{Sound, Subtitles, Data, Cover, Thumbnail, Still, Attached} {
		if counts[kind] == 1 {
			info.Omit("the "+string(kind), "")
		} else if counts[kind] > 1 {
			info.Omit(fmt.Sprintf("%d %ss", counts[kind], kind), "")
		}
	}
	return videos[series], nil
}

// OmitAlpha tells that the pictures lose their fourth channel.
func OmitAlpha(info *storage.Facts) { info.Omit("the alpha channel", "") }

// SetAspect records a pixel's width over its height. Zero means that none is stated.
func SetAspect(info *storage.Facts, aspect float64) {
	const limit = 16
	switch {
	case aspect == 0 || aspect == 1:
	case aspect >= 1.0/limit && aspect <= limit:
		info.PixelAspect = aspect
	default:
		info.Warn("the file says that a pixel is %.4g times as wide as high, which no camera's is; pixels are taken to be square", aspect)
	}
}
