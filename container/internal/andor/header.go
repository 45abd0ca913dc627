package andor

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"regexp"
	"strconv"
	"time"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

const signature = "Andor Technology Multi-Channel File\n"

// The header mixes text and single bytes, and each version adds lines to its middle.
// So its start is matched from the top, and its end is searched for.
var (
	settingsPattern = regexp.MustCompile(`(?s)^.*?\n.*?\n(\d+) \S+ \S+ \S+ (\S+) (\S+) . . . . . \S+ (\S+) \S+ (\S+) (\S+) . (\S+) [^\n]*\n([^\n]*)\n`)
	sizesPattern    = regexp.MustCompile(`655(?:3[89]|4\d)(?: -?\d+){4} (\d+) (\d+) -?\d+ (\d+) *\r?\n(655\d\d )`)
	tickPattern     = regexp.MustCompile(`<TickInterval>([\d.]+)<`)
)

// Most headers end within usualHeader bytes; a comment for each frame makes longer ones.
const (
	usualHeader = 1 << 13
	maxHeader   = 16 << 20
	maxTracks   = 1 << 16
)

// A header is that of a .sif, or all of a .sifx.
type header struct {
	version, accumulations       int
	recorded                     int64
	temperature, exposure, cycle float64
	camera                       string

	frames int
	tracks []track
	// microseconds has each frame's stamp. Ticks is nil, or has those of the camera's own clock.
	microseconds, ticks []int64
	// end is the offset of the first value.
	end int64
}

// A track is a part of the sensor that was read out.
type track struct{ width, height, across, down int }

func number(text []byte) float64 {
	v, _ := strconv.ParseFloat(string(text), 64)
	return v
}

func integer(text []byte) int {
	v, _ := strconv.ParseInt(string(text), 10, 32)
	return int(v)
}

var errHeader = storage.Damaged("the header of this Andor file is cut short or broken; copy or save the recording again")

func readHeader(ctx context.Context, f *storage.File) (*header, error) {
	head, err := f.Head(usualHeader)
	at := sizesPattern.FindSubmatchIndex(head)
	if at == nil && err == nil {
		head, err = f.Head(maxHeader)
		at = sizesPattern.FindSubmatchIndex(head)
	}
	if err != nil {
		return nil, err
	}
	if at == nil {
		return nil, errHeader
	}
	field := func(n int) int { return integer(head[at[2*n]:at[2*n+1]]) }
	h := &header{frames: field(1), end: int64(at[8])}
	h.readSettings(head[:min(at[0], usualHeader)])
	lines := &lines{bufio.NewReaderSize(f.Reader(ctx, h.end), 1<<16), &h.end}
	if h.frames < 1 || !h.readTracks(lines, field(2), field(3)) || !h.readStamps(lines) {
		return nil, cmp.Or(ctx.Err(), f.Failure(), errHeader)
	}
	return h, nil
}

func (h *header) readSettings(head []byte) {
	m := settingsPattern.FindSubmatch(head)
	if m == nil {
		return
	}
	h.version, h.recorded, h.temperature, h.exposure = integer(m[1]), int64(number(m[2])), number(m[3]), number(m[4])
	h.accumulations, h.cycle, h.camera = integer(m[6]), number(m[7]), storage.Record(m[8]).Text(0, len(m[8]))
	// Some cameras state the cycle of one exposure, though a frame sums several.
	if sum := number(m[5]) * float64(h.accumulations); h.accumulations > 1 && h.cycle < 0.75*sum {
		h.cycle = sum
	}
}

// lines reads text, and keeps count of the offset.
type lines struct {
	*bufio.Reader
	offset *int64
}

func (l *lines) next() (line []byte, ok bool) {
	line, err := l.ReadSlice('\n')
	*l.offset += int64(len(line))
	return bytes.TrimSpace(line), err == nil
}

func (l *lines) numbers(count int) (all []int64, ok bool) {
	for range count {
		line, ok := l.next()
		v, err := strconv.ParseInt(string(line), 10, 64)
		if !ok || err != nil {
			return nil, false
		}
		all = append(all, v)
	}
	return all, true
}

// readTracks reports whether the tracks add up to the samples of a frame.
func (h *header) readTracks(l *lines, count, samples int) bool {
	for range min(count, maxTracks) {
		line, ok := l.next()
		f := bytes.Fields(line)
		if !ok || len(f) < 7 {
			return false
		}
		left, top, right, bottom, down, across := integer(f[1]), integer(f[2]), integer(f[3]), integer(f[4]), integer(f[5]), integer(f[6])
		if across < 1 || down < 1 {
			return false
		}
		t := track{(right - left + 1) / across, (top - bottom + 1) / down, across, down}
		if t.width < 1 || t.height < 1 || t.width > samples/t.height {
			return false
		}
		h.tracks, samples = append(h.tracks, t), samples-t.width*t.height
	}
	return count > 0 && samples == 0
}

func (h *header) readStamps(l *lines) (ok bool) {
	const lastWithoutTicks = 65559
	h.microseconds, ok = l.numbers(h.frames)
	flag, _ := l.Peek(2)
	hasTicks := string(flag) == "1\n"
	if !ok || h.version > 0 && h.version <= lastWithoutTicks || !hasTicks && string(flag) != "0\n" {
		return ok
	}
	l.next()
	if hasTicks {
		h.ticks, ok = l.numbers(h.frames)
	}
	return ok
}

// describe gives a stack all but its frames' stamps.
func (h *header) describe(stack *picture.Stack) {
	const noTemperature = -999
	stack.Note("Camera", storage.Brief(h.camera))
	date := time.Unix(h.recorded, 0).UTC()
	stack.NoteIf(date.Year() >= 1980 && date.Year() <= 2100, "Recorded", "%s UTC", date.Format(time.DateTime))
	stack.NoteIf(h.version > 0, "Version", "%d", h.version)
	stack.NoteIf(h.version > 0 && h.temperature > noTemperature, "Sensor temperature", "%g °C", h.temperature)
	stack.NoteIf(h.accumulations > 1, "Accumulations", "%d exposures in each frame", h.accumulations)
	stack.Note("Rows", "as stored; Andor's Solis shows the first at the bottom")
	stack.Rate, stack.Exposure = storage.Rate(1/h.cycle), storage.Exposure(h.exposure)
}

// stamps returns those of all the frames that the header counts, or nil. The camera's
// ticks come first, since the computer stamps frames in batches.
func (h *header) stamps(f *storage.File) []picture.Stamp {
	const trailerSize, wrap = 1 << 16, 1 << 32
	all := make([]picture.Stamp, h.frames)
	if h.ticks != nil && h.ticks[h.frames-1] > h.ticks[0] {
		start := max(h.end, f.Size-trailerSize)
		trailer, _ := f.Bytes(nil, start, int(f.Size-start))
		if m := tickPattern.FindSubmatch(trailer); m != nil && number(m[1]) > 0 {
			nanoseconds := number(m[1])
			for i, ticks := range h.ticks {
				all[i].Seconds = float64(ticks-h.ticks[0]) * nanoseconds / 1e9
			}
			return all
		}
	}
	var elapsed int64
	for i := 1; i < h.frames; i++ {
		step := h.microseconds[i] - h.microseconds[i-1]
		if step < -wrap/2 {
			step += wrap
		}
		elapsed += step
		all[i].Seconds = float64(elapsed) / 1e6
	}
	if elapsed == 0 {
		return nil
	}
	return all
}
