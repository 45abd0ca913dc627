// Package video reads compressed video through an installed ffmpeg.
package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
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

type source struct {
	storage.Base
	file *storage.File
	output
	// stamps and keys are nil if frames can only be counted from the start.
	stamps, keys []int64
	tick         float64

	mu        sync.Mutex
	decoder   *decoder
	closed    bool
	concealed string
}

// Open lists the frames of a video file.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	var p probe
	seekable, err := p.list(ctx, f.Path)
	if err != nil {
		return nil, err
	}
	if len(p.stamps) == 0 || cmp.Or(p.facts["pix_fmt"], "unknown") == "unknown" {
		return nil, unreadable(p.complaint)
	}
	format, _, _ := strings.Cut(p.facts["format_name"], ",")
	info := f.Facts(format)
	s := &source{file: f, Base: storage.Base{Facts: info}, output: outputFor(p.facts["pix_fmt"], p.isMonochrome(ctx, f.Path))}
	if seekable {
		s.stamps, s.keys, s.tick = p.stamps, p.keys, p.facts.ratio("time_base")
	}
	width, _ := p.facts.int("width")
	height, _ := p.facts.int("height")
	s.Width, s.Height = int(width), int(height)
	if angle, _ := p.facts.int("rotation"); angle%90 == 0 {
		s.turn = s.turn.Rotate(int(-angle / 90))
	}
	info.Layout, info.Frames = s.turn.Upright(s.Layout), len(p.stamps)
	p.describeTimes(info)
	p.describe(info)
	return s, cmp.Or(ctx.Err(), info.Validate())
}

func (p *probe) describe(info *storage.Facts) {
	info.Codec = p.facts["codec_name"]
	info.Note("Stored pixels", p.facts["pix_fmt"])
	for _, tag := range [][2]string{{"title", "Title"}, {"comment", "Comment"}, {"encoder", "Software"}, {"creation_time", "Date"}} {
		info.Note(tag[1], storage.Brief(cmp.Or(p.facts["tag:"+tag[0]], p.facts["tag:"+strings.ToUpper(tag[0])])))
	}
	info.NoteIf(info.Rate > 0, "Source of the rate", "the video's own, which may be a playback speed; --fps gives the camera's")
	stated, _ := p.facts.int("nb_frames")
	if p.complaint != "" || info.Format == "avi" && int64(info.Frames) < stated && p.span() < stated {
		info.Fault("the video is cut short or damaged, and %d frames were found (%s)", info.Frames, cmp.Or(p.complaint, fmt.Sprint("the header says ", stated)))
	}
}

// span is the number of ticks that the frames cover, which an AVI counts as frames.
func (p *probe) span() int64 {
	last := len(p.stamps) - 1
	return (slices.Max(p.stamps) - p.stamps[0]) * int64(last+2) / int64(max(last, 1))
}

func (s *source) Serial() {}

// Concealed returns ffmpeg's complaint about damage that it painted over while
// reading from the start. It does not say which frames are affected.
func (s *source) Concealed() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.concealed
}

func (s *source) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.stop()
	return s.file.Close()
}

func (s *source) stop() {
	if s.decoder != nil {
		s.decoder.stop()
		s.decoder = nil
	}
}
