// Package video reads compressed video through an installed ffmpeg.
package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

const (
	// maxFrames bounds the list of stamps: six days at 30 frames a second.
	maxFrames = 1 << 24
	// A running decoder passes over this many frames sooner than a new one starts.
	maxSkip = 24
)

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
	file *storage.File
	info *frame.Info
	output
	// stamps and keys are nil if frames can only be counted from the start.
	stamps, keys []int64
	tick         float64

	mu      sync.Mutex
	decoder *decoder
	closed  bool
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
	s := &source{file: f, info: &info.Info, output: outputFor(p.facts["pix_fmt"], p.isMonochrome(ctx, f.Path))}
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
		info.Warn("the video is cut short or damaged, and %d frames were found (%s)", info.Frames, cmp.Or(p.complaint, fmt.Sprint("the header says ", stated)))
	}
}

// span is the number of ticks that the frames cover, which an AVI counts as frames.
func (p *probe) span() int64 {
	last := len(p.stamps) - 1
	return (slices.Max(p.stamps) - p.stamps[0]) * int64(last+2) / int64(max(last, 1))
}

func (s *source) Info() *frame.Info { return s.info }

func (s *source) BatchSize() int { return 1 }

func (s *source) Serial() {}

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

func (s *source) Read(ctx context.Context, batch []frame.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	order := make([]*frame.Request, len(batch))
	for i := range batch {
		order[i] = &batch[i]
	}
	slices.SortFunc(order, func(a, b *frame.Request) int { return cmp.Compare(a.Index, b.Index) })
	delivered := picture.Borrow(s.Layout)
	defer picture.Return(delivered)
	for _, r := range order {
		if r.Err = ctx.Err(); r.Err != nil {
			continue
		}
		if err := s.fetch(ctx, r.Index, delivered.Pix); err != nil {
			s.stop()
			r.Err = fmt.Errorf("%s: %w", s.file.Name(), err)
			continue
		}
		s.convert(r.Frame, delivered)
	}
}

// fetch fills pix with a frame as ffmpeg delivers it.
func (s *source) fetch(ctx context.Context, index int, pix []byte) error {
	if s.closed {
		return fs.ErrClosed
	}
	if !s.isOnTheWay(index) {
		if err := s.seek(ctx, index, pix); err != nil {
			return err
		}
	}
	for s.decoder.next <= index {
		l, err := s.decoder.read(ctx, pix)
		if err != nil {
			return err
		}
		if err := s.advance(l, index); err != nil {
			return err
		}
	}
	return nil
}

// advance notes a picture that arrived on the way to a frame.
func (s *source) advance(l label, wanted int) error {
	index, exact := s.decoder.next, true
	if s.stamps != nil {
		index, exact = slices.BinarySearch(s.stamps, l.stamp)
	}
	switch {
	case index > wanted:
		return storage.Damaged("ffmpeg cannot decode this frame")
	case l.width != s.Width || l.height != s.Height:
		return storage.Unsupported("the video changes its size to %d×%d here", l.width, l.height)
	case exact:
		s.decoder.next = index + 1
	}
	return nil
}

// key returns the number of the last key frame that is shown no later than a frame.
func (s *source) key(index int) int {
	k, exact := slices.BinarySearch(s.keys, s.stamps[index])
	if exact {
		return k
	}
	return k - 1
}

func (s *source) isOnTheWay(index int) bool {
	if s.decoder == nil || s.decoder.spent() || index < s.decoder.next {
		return false
	}
	// Skipping within ffmpeg saves converting and piping, which cost about as
	// much as decoding again from the key frame.
	from := 0
	if s.stamps != nil {
		from, _ = slices.BinarySearch(s.stamps, s.keys[s.key(index)])
	}
	return index-s.decoder.next <= maxSkip+(index-from)/2
}

// seek starts a decoder whose next picture is the frame at index.
//
// A seek may land late, and a decoder then makes up pictures from the wrong
// past. So a seek counts only if the frame's key frame comes out first, and is
// otherwise tried again from further back.
func (s *source) seek(ctx context.Context, index int, pix []byte) error {
	if s.stamps == nil {
		return s.restart(index, nil, fmt.Sprintf("gte(n,%d)", index))
	}
	key, wanted := s.key(index), s.stamps[index]
	selection := fmt.Sprintf("gte(pts,%d)", wanted)
	for back := 0; key-back > 0; back = 4*back + 1 {
		seconds := strconv.FormatFloat(float64(s.keys[key-back])*s.tick+1e-6, 'f', 6, 64)
		options := []string{"-seek_timestamp", "1", "-noaccurate_seek", "-ss", seconds}
		if err := s.restart(index, options, fmt.Sprintf("%s+eq(pts,%d)", selection, s.keys[key])); err != nil {
			return err
		}
		l, err := s.decoder.read(ctx, pix)
		if err != nil && err != errEnd {
			return err
		}
		if err == nil && l.stamp == s.keys[key] {
			return s.advance(l, index)
		}
	}
	return s.restart(index, nil, selection)
}

func (s *source) restart(index int, seek []string, selection string) (err error) {
	s.stop()
	if s.decoder, err = start(s.file.Path, s.output, seek, selection); err == nil {
		s.decoder.next = index
	}
	return err
}
