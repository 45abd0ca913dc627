// Package video reads compressed video through an installed ffmpeg.
package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/ffmpeg"
)

// maxFrames bounds the list of stamps: six days at 30 frames a second.
const maxFrames = 1 << 24

// Recognise reports whether head is the start of an MP4, MOV or Matroska file.
// Open reads other containers too.
func Recognise(head []byte) bool {
	r := storage.Record(head)
	return r.ID(4) == "ftyp" || r.ID(0) == "\x1a\x45\xdf\xa3"
}

// ErrNotVideo is wrapped by the failure of a file that ffmpeg cannot open.
var ErrNotVideo = errors.New("ffmpeg finds no video in it")

func unreadable(complaint string) error {
	return fmt.Errorf("%w (%s)", ErrNotVideo, cmp.Or(complaint, "no frames"))
}

// A track is one video stream of a file, and the ffmpeg that decodes it.
type track struct {
	input
	stream    string
	perSecond float64
	options   ffmpeg.Names
}

// arguments begins a command line.
func (t track) arguments(beforeInput []string) []string {
	return slices.Concat([]string{"-nostdin", "-nostats", "-loglevel", "repeat+level+info", "-copyts"}, t.options.AsStored(), beforeInput,
		t.input.arguments(), []string{"-map", "0:" + t.stream, "-map_metadata", "-1", "-map_chapters", "-1"}, t.options.Passthrough())
}

// Open lists the frames of one of the videos in a file.
func Open(ctx context.Context, f *storage.File, series int) (frame.Source, error) {
	options := make(chan ffmpeg.Names, 1)
	go func() { options <- ffmpeg.Options(ctx) }()
	isRecut := mp4.IsRecut(f)
	t := track{input: input{path: f.Path, uncut: isRecut}}
	p, err := probePackets(ctx, t.input)
	if err == nil && p.losesLastFrame() {
		t.uncut = true
		p, err = probePackets(ctx, t.input)
	}
	t.options = <-options
	if err != nil {
		return nil, err
	}
	info := f.Facts(p.container())
	stream, err := p.choose(info, series)
	if err != nil {
		return nil, err
	}
	t.stream, t.perSecond = stream["index"], ticksPerSecond(stream)
	start := t.sample(ctx, info.Format, stream)
	found, err := t.findFrames(ctx, p.listing(t.stream), start)
	if err != nil {
		return nil, err
	}
	first := start.labels[0]
	s := &source{Base: storage.Base{Facts: info}, file: f, former: outputFor(first, start.isMonochrome()).turned(orient(info, stream, start))}
	s.seeker = &seeker{track: t, output: s.former, frames: found, first: first}
	if fieldOrder(stream, first) != "" {
		s.seeker.output = s.former.byFields(first)
	} else if !found.recounts {
		s.seeker.output = s.former.asDecoded(first.pixelFormat, stream)
	}
	s.packets = newPackets(f, info.Format, stream, p.listing(t.stream), found.index, start)
	s.feeders.start = func() (*feeder, error) { return startFeeder(t, s.seeker.output, s.packets) }
	info.Frames = found.count
	describePicture(info, stream, first, s.former, mp4.ReadAperture(f, stream.count("index")))
	p.describeTags(info, stream)
	p.describeLosses(info, stream, found)
	if isRecut {
		info.Warn("the file's edit list, which cuts the video or changes its speed, is not followed; every stored frame is shown, at its own time")
	}
	if !isBare(info.Format) {
		p.timing(stream, found.usableStamps(info), mp4.ReadCapture(f)).describe(info)
	}
	return s, cmp.Or(ctx.Err(), info.Validate())
}

func (p *probe) choose(info *storage.Facts, series int) (section, error) {
	all := p.tracks()
	hasVideo := slices.ContainsFunc(all, func(t tracks.Track) bool { return t.Kind == tracks.Video })
	if !hasVideo && (p.complaint != "" || p.lacksPackets() || len(all) == 0) {
		return nil, unreadable(p.complaint)
	}
	place, err := tracks.Choose(info, all, series)
	if err != nil {
		return nil, err
	}
	stream := p.streams[place]
	switch {
	case cmp.Or(stream["codec_name"], "unknown") == "unknown":
		return nil, storage.Unsupported("this ffmpeg does not know the video's codec, %s; install a newer one, or save the video in another form", stream["codec_tag_string"])
	case cmp.Or(stream["pix_fmt"], "unknown") == "unknown":
		return nil, unreadable(p.complaint)
	}
	return stream, nil
}
