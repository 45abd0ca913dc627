package video

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/ffmpeg"
)

// stream selects the first video that is not a cover picture.
const stream = "V:0"

// A section is one line of ffprobe's compact output.
type section map[string]string

func (s section) int(key string) (int64, bool) {
	v, err := strconv.ParseInt(s[key], 10, 62)
	return v, err == nil
}

// ratio reads the likes of 30000/1001, or returns 0.
func (s section) ratio(key string) float64 {
	above, below, _ := strings.Cut(s[key], "/")
	a, _ := strconv.ParseUint(above, 10, 32)
	b, _ := strconv.ParseUint(below, 10, 32)
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}

// read adds the fields of a line, and returns the section's name.
func (s section) read(line string) (name string) {
	name, _, _ = strings.Cut(line, "|")
	for field := range strings.SplitSeq(line, "|") {
		if key, value, ok := strings.Cut(field, "="); ok {
			s[key] = value
		}
	}
	return name
}

// A probe is what ffprobe says about a file.
type probe struct {
	// facts holds the fields of the stream and of the file.
	facts section
	// stamps is in the order of showing, and keys has those of the key frames.
	stamps, keys []int64
	// unstamped says that some frames have no stamp of their own.
	unstamped bool
	complaint string
}

const factEntries = "stream=codec_name,profile,width,height,pix_fmt,time_base,avg_frame_rate,nb_frames" +
	":stream_side_data=rotation:format=format_name:format_tags=title,comment,encoder,creation_time"

// run lists the file's packets, which needs no decoding, or else its frames.
func (p *probe) run(ctx context.Context, path, entries string) error {
	*p = probe{facts: make(section)}
	args := []string{"-v", "error", "-fflags", "+discardcorrupt", "-select_streams", stream, "-of", "compact", "-show_entries", factEntries + ":" + entries}
	cmd, err := ffmpeg.FFprobe.Command(ctx, append(args, ffmpeg.Input(path)...)...)
	if err != nil {
		return storage.Unsupported("this is not a recording that is read directly; compressed video is read through ffmpeg, but %w", err)
	}
	var log lastLine
	cmd.Stderr = &log
	out, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	p.read(out)
	out.Close()
	err, p.complaint = cmd.Wait(), log.String()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case len(p.stamps) > maxFrames:
		return storage.Unsupported("this video has more than the limit of %d frames", maxFrames)
	case err != nil && cmd.ProcessState.ExitCode() != 1:
		return fmt.Errorf("ffprobe stopped while reading the file: %w", err)
	case err != nil:
		return unreadable(p.complaint)
	}
	return nil
}

func (p *probe) read(out io.Reader) {
	lines, entry := bufio.NewScanner(out), make(section)
	for lines.Scan() && len(p.stamps) <= maxFrames {
		clear(entry)
		if name := entry.read(lines.Text()); name == "packet" || name == "frame" {
			p.add(entry)
		} else {
			p.facts.read(lines.Text())
		}
	}
}

func (p *probe) add(entry section) {
	stamp, ok := entry.int("pts")
	if !ok {
		stamp, ok = entry.int("best_effort_timestamp")
	}
	p.unstamped = p.unstamped || !ok
	if strings.Contains(entry["flags"], "K") {
		p.keys = append(p.keys, stamp)
	}
	if !strings.Contains(entry["flags"], "D") {
		p.stamps = append(p.stamps, stamp)
	}
}

// list finds the frames. It reports whether each is known by its stamp, which
// lets a decoder start in the middle; if not, they can only be counted.
func (p *probe) list(ctx context.Context, path string) (seekable bool, err error) {
	if err := p.run(ctx, path, "packet=pts,flags"); err != nil || len(p.stamps) == 0 {
		return false, err
	}
	slices.Sort(p.stamps)
	slices.Sort(p.keys)
	if !p.unstamped && len(p.keys) > 0 && rises(p.stamps) {
		// What comes before the first key frame cannot be decoded.
		first, _ := slices.BinarySearch(p.stamps, p.keys[0])
		p.stamps = p.stamps[first:]
		return true, nil
	}
	return false, p.run(ctx, path, "frame=best_effort_timestamp")
}

func rises(stamps []int64) bool {
	for i := 1; i < len(stamps); i++ {
		if stamps[i] <= stamps[i-1] {
			return false
		}
	}
	return true
}

// isMonochrome finds grey H.264, which ffmpeg presents as colour.
func (p *probe) isMonochrome(ctx context.Context, path string) bool {
	if p.facts["codec_name"] != "h264" || !strings.Contains(p.facts["pix_fmt"], "420") || !strings.HasPrefix(p.facts["profile"], "High") {
		return false
	}
	args := append(append([]string{"-nostdin"}, ffmpeg.Input(path)...), "-map", "0:"+stream, "-c", "copy", "-bsf:v", "trace_headers", "-frames:v", "1", "-f", "null", "-")
	cmd, err := ffmpeg.FFmpeg.Command(ctx, args...)
	if err != nil {
		return false
	}
	trace, _ := cmd.CombinedOutput()
	return noChroma.Match(trace)
}

var noChroma = regexp.MustCompile(`(?m)^\[trace_headers @.* chroma_format_idc +1 = 0\s*$`)

// lastLine keeps the end of a program's messages.
type lastLine struct{ tail []byte }

func (l *lastLine) Write(p []byte) (int, error) {
	const kept = 1024
	l.tail = append(l.tail, p...)
	l.tail = l.tail[max(0, len(l.tail)-kept):]
	return len(p), nil
}

var origin = regexp.MustCompile(`^(\[[^\]]*\] *|file:.*: )+`)

func (l *lastLine) String() string {
	text := bytes.TrimSpace(l.tail)
	return printable.Line(string(origin.ReplaceAll(text[bytes.LastIndexByte(text, '\n')+1:], nil)))
}

// timeline holds each frame's own time.
type timeline struct {
	frame.Steady
	stamps []int64
	tick   float64
}

func (t timeline) Time(index int) (frame.Time, bool) {
	return frame.Seconds(float64(t.stamps[index]-t.stamps[0]) * t.tick), true
}

// describeTimes gives no times to a bare stream, for which ffmpeg invents them.
func (p *probe) describeTimes(info *storage.Facts) {
	if slices.Contains([]string{"h264", "hevc", "m4v"}, info.Format) {
		return
	}
	stated, tick, last := storage.Rate(p.facts.ratio("avg_frame_rate")), p.facts.ratio("time_base"), len(p.stamps)-1
	info.Rate, info.Timeline = stated, frame.Steady{Rate: stated}
	if p.unstamped || last == 0 || tick == 0 || !rises(p.stamps) {
		return
	}
	info.Timeline, info.Stamped = timeline{stamps: p.stamps, tick: tick}, true
	// A rate within the rounding of the stamps is the header's, and more exact.
	if span := float64(p.stamps[last]-p.stamps[0]) * tick; stated == 0 || math.Abs(span-float64(last)/float64(stated)) > min(tick, 0.25/float64(stated)) {
		info.Rate = storage.Rate(float64(last) / span)
	}
}
