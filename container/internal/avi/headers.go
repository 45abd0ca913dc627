package avi

import (
	"fmt"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
)

// A stream is what the headers say about one.
type stream struct {
	*storage.File
	// id is the two digits that its chunks begin with.
	id                                     string
	header, format, superIndex, properties storage.Record
	// movi is the place of the word "movi" before the first frames, and
	// moviEnd the end of that list.
	movi, moviEnd int64
}

// The fields of a stream's header.
const atScale, atRate, atCount = 20, 24, 32

func (s *stream) rate() frame.Rate {
	return storage.Rate(float64(s.header.U32(atRate)) / float64(s.header.U32(atScale)))
}

var trackKinds = map[string]tracks.Kind{"vids": tracks.Video, "iavs": tracks.Video, "auds": tracks.Sound, "mids": tracks.Sound, "txts": tracks.Subtitles}

func (s *stream) track() tracks.Track {
	kind, known := trackKinds[s.header.ID(0)]
	switch {
	case !known:
		return tracks.Track{Kind: tracks.Data}
	case s.format == nil:
		return tracks.Track{Kind: tracks.None}
	case kind != tracks.Video:
		return tracks.Track{Kind: kind}
	}
	width, height := s.size()
	return tracks.Track{Kind: kind, Pixels: width * height, Pictures: s.header.U32(atCount), Rate: s.rate()}
}

// size reads a bitmap header, whose height is negative if the top row is first.
func (s *stream) size() (width, height int) {
	return s.format.I32(4), max(s.format.I32(8), -s.format.I32(8))
}

func findStream(f *storage.File, info *storage.Facts, series int) (*stream, error) {
	streams, err := readHeaders(f, info)
	if err != nil {
		return nil, err
	}
	all := make([]tracks.Track, len(streams))
	for i, s := range streams {
		all[i] = s.track()
	}
	place, err := tracks.Choose(info, all, series)
	if err != nil {
		return nil, err
	}
	return streams[place], nil
}

const (
	chunkHeader = 8
	// The most chunks before the frames, the largest one that is read, and the
	// most streams that two digits can number.
	maxHeaders    = 4096
	maxHeaderSize = 1 << 22
	maxStreams    = 100
)

// readHeaders reads the chunks before the frames. It steps into lists without
// minding their sizes, which are wrong in a file that was not finished.
func readHeaders(f *storage.File, info *storage.Facts) (streams []*stream, err error) {
	s := new(stream)
	for n, at := 0, int64(0); n < maxHeaders && len(streams) <= maxStreams; n++ {
		head, err := f.Bytes(nil, at, chunkHeader+4)
		if err != nil {
			return nil, err
		}
		size := head.U32(4)
		body := func() storage.Record { b, _ := f.Bytes(nil, at+chunkHeader, min(size, maxHeaderSize)); return b }
		switch id := head.ID(0); {
		case id == "LIST" && head.ID(8) == "movi":
			for _, s := range streams {
				s.movi, s.moviEnd = at+chunkHeader, at+chunkHeader+int64(size+size&1)
			}
			return streams, nil
		case id == "RIFF" || id == "LIST":
			size = 4
		case id == "strh":
			s = &stream{File: f, header: body(), id: fmt.Sprintf("%02d", len(streams))}
			streams = append(streams, s)
		case id == "strf" && s.format == nil:
			s.format = body()
		case id == "indx" && s.superIndex == nil:
			s.superIndex = body()
		case id == "vprp" && s.properties == nil:
			s.properties = body()
		case textChunks[id] != "" && size < 1<<12:
			info.Note(textChunks[id], storage.Brief(body().Text(0, size)))
		}
		at += chunkHeader + int64(size+size&1)
	}
	return nil, storage.Damaged("the AVI's frames do not begin within its first %d chunks and %d streams", maxHeaders, maxStreams)
}

var textChunks = map[string]string{"INAM": "Title", "ICMT": "Comment", "ISFT": "Software", "ICRD": "Date", "IDIT": "Date"}
