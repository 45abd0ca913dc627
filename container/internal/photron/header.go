// Package photron reads Photron's .cih and .cihx headers, and the .mraw file,
// video or images that hold their pixels.
package photron

import (
	"bytes"
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// A key is a field's name in a .cih and its path in a .cihx.
type key struct{ text, path string }

var (
	keyWidth      = key{"Image Width", "imageDataInfo/resolution/width"}
	keyHeight     = key{"Image Height", "imageDataInfo/resolution/height"}
	keyFrames     = key{"Total Frame", "frameInfo/totalFrame"}
	keyStart      = key{"Start Frame", "frameInfo/startFrame"}
	keyTrigger    = key{"Correct Trigger Frame", "frameInfo/correctTriggerFrame"}
	keyStep       = key{"Save Step", "frameInfo/skipFrame"}
	keyRate       = key{"Record Rate(fps)", "recordInfo/recordRate"}
	keyShutter    = key{"Shutter Speed(s)", "recordInfo/shutterSpeed"}
	keyShutterNs  = key{"Shutter Type2(nsec)", "recordInfo/shutterSpeedNsec"}
	keyColour     = key{"Color Type", "imageDataInfo/colorInfo/type"}
	keyStoredBits = key{"Color Bit", "imageDataInfo/colorInfo/bit"}
	keyDepth      = key{"EffectiveBit Depth", "imageDataInfo/effectiveBit/depth"}
	keySide       = key{"EffectiveBit Side", "imageDataInfo/effectiveBit/side"}
	keyFormat     = key{"File Format", "imageFileInfo/fileFormat"}
	keyCamera     = key{"Camera Type", "deviceInfo/deviceName"}
)

func isText(head []byte) bool {
	return strings.Contains(fold(string(fromUTF16(head))), "#camerainformationheader")
}

// Recognise reports whether head is the start of a .cih or a .cihx.
func Recognise(head []byte) bool {
	return isText(head) || bytes.Contains(head, []byte("CIHX")) && bytes.HasPrefix(head, []byte("!!!")) ||
		storage.Record(head).ID(256) == "CIHX" || xmlStart.Match(fromUTF16(head))
}

// A Header is a parsed .cih or .cihx.
type Header struct {
	path   string
	size   int64
	format string
	fields []frame.Field
	values map[string]string

	width, height, frames int
	timeline              frame.Steady
}

// Parse reads a header.
func Parse(f *storage.File) (*Header, error) {
	data, err := f.Head(maxHeaderSize)
	if err != nil {
		return nil, err
	}
	h := &Header{path: f.Path, size: f.Size, format: "cih"}
	plain, text := isText(data[:min(len(data), 1024)]), fromUTF16(data)
	switch {
	case f.Size > maxHeaderSize && (plain || !xmlEnd.Match(text)):
		err = errTooLarge
	case plain:
		h.fields, err = parseText(text)
	default:
		h.format = "cihx"
		h.fields, err = parseXML(text)
	}
	if err != nil {
		return nil, err
	}
	return h, h.interpret()
}

func (h *Header) interpret() error {
	h.values = make(map[string]string)
	for _, field := range h.fields {
		h.values[fold(field.Name)] = cmp.Or(h.values[fold(field.Name)], field.Value)
	}
	return h.readNumbers()
}

func (h *Header) text(k key) string { return cmp.Or(h.values[fold(k.text)], h.values[fold(k.path)]) }

var grouped = regexp.MustCompile(`^-?[1-9]\d{0,2}([.,' \x{a0}\x{202f}]\d{3})+$`)

// number reads a number with a decimal point or comma. The camera's numbers
// are whole, so groups of three digits are thousands.
func number(text string) (float64, bool) {
	text = strings.TrimSpace(text)
	if grouped.MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r == '-' || r >= '0' && r <= '9' {
				return r
			}
			return -1
		}, text)
	}
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return v, err == nil && math.Abs(v) < 1<<40
}

// whole returns a field that may be absent, but may not be garbled.
func (h *Header) whole(k key) (int, error) {
	v, ok := number(cmp.Or(h.text(k), "0"))
	if !ok || v != math.Trunc(v) {
		return 0, storage.Damaged("the header's %s is %.40q, which is not a whole number", k.text, h.text(k))
	}
	return int(v), nil
}

func (h *Header) readNumbers() (err error) {
	var start, trigger, step int
	for _, field := range []struct {
		key      key
		value    *int
		required bool
	}{
		{keyWidth, &h.width, true}, {keyHeight, &h.height, true}, {keyFrames, &h.frames, false},
		{keyStart, &start, false}, {keyTrigger, &trigger, false}, {keyStep, &step, false},
	} {
		if *field.value, err = h.whole(field.key); err != nil {
			return err
		}
		if field.required && h.text(field.key) == "" {
			return storage.Damaged("the header has no %s; it may be cut short", field.key.text)
		}
	}
	if step > math.MaxInt32 {
		return storage.Damaged("the header's %s of %d is impossible", keyStep.text, step)
	}
	rate, ok := number(cmp.Or(h.text(keyRate), "0"))
	if !ok {
		return storage.Damaged("the header's %s is %.40q, which is not a number", keyRate.text, h.text(keyRate))
	}
	h.timeline = frame.Steady{
		First: frame.Number(start), Step: frame.Number(max(step, 1)), Zero: frame.Number(trigger),
		Rate: storage.Rate(rate), Shutter: h.exposure(),
	}
	return nil
}

func (h *Header) exposure() frame.Time {
	if ns, ok := number(h.text(keyShutterNs)); ok && ns > 0 {
		return frame.Seconds(ns / 1e9)
	}
	denominator, isFraction := strings.CutPrefix(fold(h.text(keyShutter)), "1/")
	switch v, ok := number(denominator); {
	case !ok || v <= 0:
		return 0
	case isFraction || h.format == "cihx":
		return frame.Seconds(1 / v)
	default:
		return frame.Seconds(v)
	}
}

// picture returns the form of the frames in a .mraw file, but for the stride.
func (h *Header) picture() (l frame.Layout, p packing.Packing, err error) {
	stored, err := h.whole(keyStoredBits)
	if err != nil {
		return l, p, err
	}
	depth, err := h.whole(keyDepth)
	if err != nil {
		return l, p, err
	}
	l, p.Depth = frame.Layout{Width: h.width, Height: h.height, Pixel: frame.Grey}, stored
	if stored > 16 && stored%3 == 0 {
		l.Pixel, p.Depth = frame.RGB, stored/3
	} else if strings.HasPrefix(fold(h.text(keyColour)), "colo") {
		l.Pixel = frame.RGB
	}
	if p.Depth != 8 && p.Depth != 12 && p.Depth != 16 {
		return l, p, storage.Unsupported("this recording has a %s of %d; save it with 8, 12 or 16 bits a sample", keyStoredBits.text, stored)
	}
	l.Bits = p.Depth
	if depth > 8 && depth < p.Depth {
		l.Bits = depth
	}
	if fold(h.text(keySide)) == "higher" && p.Depth == 16 {
		p.Shift = 16 - l.Bits
	} else if fold(h.text(keySide)) == "higher" {
		l.Bits = p.Depth
	}
	return l, p, p.Validate(l)
}

// describe gives info the header's times and fields.
func (h *Header) describe(info *storage.Facts) {
	info.Format, info.Timeline, info.Stamped, info.Triggered = h.format, h.timeline, false, true
	info.Rate, info.HeaderRate = h.timeline.Rate/frame.Rate(h.timeline.Step), 0
	info.Files, info.StoredBytes = append(info.Files, h.path), info.StoredBytes+h.size
	info.PlaybackRate = false
	h.describeBursts(info)
	info.Metadata = nil
	for _, field := range h.fields {
		if !isViewerState(field.Name) {
			info.Note(storage.Brief(field.Name), storage.Brief(field.Value))
		}
	}
	if camera := h.text(keyCamera); fold(h.text(keyColour)) == "raw" && info.Pixel == frame.Grey && !monochrome.MatchString(camera) {
		info.Warn("if this is a colour camera, the pixels are its Bayer mosaic; the header names no pattern, so they are shown in grey")
	}
}

var monochrome = regexp.MustCompile(`(?i)-M\d?(-|\s|$)`)

// isViewerState picks the parts of a .cihx that describe the windows of
// Photron's program, and not the recording.
func isViewerState(path string) bool {
	section, _, nested := strings.Cut(fold(path), "/")
	return nested && (section == "plugin" || section == "playbackinfo")
}
