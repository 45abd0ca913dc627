package video

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/format/ffmpeg"
)

// An input is a file, and the options that ffmpeg and ffprobe must both read it with.
type input struct {
	path string
	// uncut says that the file's edit lists are set aside.
	uncut bool
}

func (in input) arguments() []string {
	args := []string{"-fflags", "+discardcorrupt"}
	if in.uncut {
		args = append(args, "-ignore_editlist", "1")
	}
	return append(args, ffmpeg.Input(in.path)...)
}

// A probe is what ffprobe says about a file.
type probe struct {
	format  section
	streams []section
	// listings has the packets or frames of each stream, by its index.
	listings  map[string]*listing
	longest   int
	complaint string
}

// probePackets needs no decoding. It asks for whole streams, because the versions
// of ffprobe share no name for their side data.
func probePackets(ctx context.Context, in input) (*probe, error) {
	return runProbe(ctx, in, "-show_streams", "-show_format", "-show_entries", "packet=stream_index,pts,dts,flags,pos,size")
}

// probeFrames decodes a stream.
func probeFrames(ctx context.Context, in input, stream string) (*probe, error) {
	return runProbe(ctx, in, "-select_streams", stream, "-show_entries", "frame=stream_index,best_effort_timestamp,width,height,pix_fmt,color_range,color_space")
}

func runProbe(ctx context.Context, in input, questions ...string) (*probe, error) {
	cmd, err := ffmpeg.FFprobe.Command(ctx, slices.Concat([]string{"-v", "repeat+level+warning", "-of", "compact"}, questions, in.arguments())...)
	if err != nil {
		return nil, storage.Unsupported("this is not a recording that is read directly; compressed video is read through ffmpeg, but %w", err)
	}
	log := probeLog{corrupt: make(map[string]bool)}
	cmd.Stderr = &log
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	p := readProbe(out)
	out.Close()
	err, p.complaint = cmd.Wait(), log.complaints.String()
	for stream := range log.corrupt {
		p.listing(stream).corrupt = true
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case p.longest > maxFrames:
		return nil, storage.Unsupported("this video has more than the limit of %d frames", maxFrames)
	case err != nil && cmd.ProcessState.ExitCode() != 1:
		return nil, fmt.Errorf("ffprobe stopped while reading the file: %w", err)
	case err != nil:
		return nil, unreadable(p.complaint)
	}
	return p, nil
}

func readProbe(out io.Reader) *probe {
	// An editor's history may be in one tag.
	const maxLine = 64 << 20
	p := &probe{format: make(section), listings: make(map[string]*listing)}
	lines := bufio.NewScanner(out)
	lines.Buffer(nil, maxLine)
	// Before version 6.1, side data goes on in lines of its own.
	var current section
	for lines.Scan() && p.longest <= maxFrames {
		name, fields, _ := strings.Cut(lines.Text(), "|")
		// Version 4.4 puts no bar between a section's last value and its side data.
		fields = strings.Replace(fields, "side_data|", "|", 1)
		fields = strings.TrimSuffix(fields, "side_data")
		switch name {
		case "packet", "frame":
			e := readEntry(fields)
			l := p.listing(e.stream)
			l.add(e)
			p.longest = max(p.longest, l.entries)
		case "stream":
			current = make(section)
			p.streams = append(p.streams, current)
		case "format":
			current = p.format
		}
		if current != nil {
			current.read(fields)
		}
	}
	return p
}

func (p *probe) listing(stream string) *listing {
	if p.listings[stream] == nil {
		p.listings[stream] = new(listing)
	}
	return p.listings[stream]
}

// losesLastFrame reports whether an edit list hides only a video's last frame. That
// is no one's choice: some writers give that frame no duration.
func (p *probe) losesLastFrame() bool {
	return p.container() == "mov" && slices.ContainsFunc(p.streams, func(stream section) bool {
		l := p.listing(stream["index"])
		// A hidden key frame is not listed at all.
		mayBeLast := l.latestDiscarded > l.latest || l.entries == len(l.stamps)
		return stream["codec_type"] == "video" && stream.count("nb_frames") == len(l.stamps)+1 && mayBeLast
	})
}

func (p *probe) container() string {
	name, _, _ := strings.Cut(p.format["format_name"], ",")
	return name
}
