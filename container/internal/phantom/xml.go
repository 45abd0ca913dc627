package phantom

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"iter"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/cine"
	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// maxSetup is the most bytes before the lists of frames.
const maxSetup = 1 << 20

// A document is the part of the XML that does not grow with the recording. Fractions are
// text, since they may have a decimal comma.
type document struct {
	File struct {
		FirstImageNo, ImageCount int32
		TotalImageCount          int64
		TriggerTime              struct{ Date, Time string }
	} `xml:"CineFileHeader"`
	Bitmap struct {
		Width  int `xml:"biWidth"`
		Height int `xml:"biHeight"`
	} `xml:"BitmapInfoHeader"`
	Setup struct {
		FrameRateDouble, FrameRate, ShutterNs, Shutter string
		CameraModel, Serial, SoftwareVersion           string
		Description, RealBPP                           string
		EnableCrop, EnableResample                     bool
		Rotate                                         int
	} `xml:"CameraSetup"`
}

func readXML(data []byte, info *storage.Facts) (cine.Header, error) {
	d, lists, err := parseDocument(data)
	if err != nil {
		return cine.Header{}, err
	}
	info.Width, info.Height, info.Frames = d.Bitmap.Width, d.Bitmap.Height, int(d.File.ImageCount)
	if info.Frames < 1 {
		return cine.Header{}, storage.Damaged("it describes no frames")
	}
	steady := frame.Steady{
		First:   frame.Number(d.File.FirstImageNo),
		Rate:    storage.Rate(cmp.Or(quantity(d.Setup.FrameRateDouble), quantity(d.Setup.FrameRate))),
		Shutter: cmp.Or(frame.Seconds(quantity(d.Setup.ShutterNs)/1e9), frame.Seconds(quantity(d.Setup.Shutter)/1e6)),
	}
	info.Timeline, info.Rate, info.Triggered = steady, steady.Rate, true
	d.describe(info, steady)
	if err := d.readStamps(lists, info, steady); err != nil {
		return cine.Header{}, err
	}
	readExposures(lists, info, steady)
	return cine.Header{Facts: info, IsReshaped: d.Setup.EnableCrop || d.Setup.EnableResample || d.Setup.Rotate%180 != 0}, nil
}

// parseDocument also returns the lists that follow the camera's setup.
func parseDocument(data []byte) (d *document, lists []byte, err error) {
	const end = "</CameraSetup>"
	size := bytes.Index(data[:min(len(data), maxSetup)], []byte(end))
	if size < 0 {
		return nil, nil, storage.Damaged("it is cut short before the end of the camera's setup")
	}
	size += len(end)
	text := strings.Map(func(r rune) rune { return max(r, ' ') }, storage.Record(data).Text(0, size))
	decoder := xml.NewDecoder(strings.NewReader(text + "</chd>"))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	d = new(document)
	if err := decoder.Decode(d); err != nil {
		return nil, nil, storage.Damaged("%s", storage.Brief(err.Error()))
	}
	return d, data[size:], nil
}

// quantity returns a positive number, or else 0.
func quantity(text string) float64 {
	v, _ := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if v > 0 && v < 1e15 {
		return v
	}
	return 0
}

func (d *document) describe(info *storage.Facts, steady frame.Steady) {
	note := func(name, value string) { info.Note(name, storage.Brief(strings.TrimSpace(value))) }
	note("Camera", d.Setup.CameraModel)
	note("Serial number", d.Setup.Serial)
	note("Software version", d.Setup.SoftwareVersion)
	note("Description", d.Setup.Description)
	info.NoteIf(steady.Rate > 0, "Camera's rate", "%s", units.Rate(steady.Rate))
	info.NoteIf(steady.Shutter > 0, "Exposure setting", "%s", units.Duration(steady.Shutter))
	info.NoteIf(quantity(d.Setup.RealBPP) > 0, "Sensor depth", "%g bits", quantity(d.Setup.RealBPP))
	info.NoteIf(d.File.TotalImageCount > 0, "Frames recorded", "%d", d.File.TotalImageCount)
}

// readStamps counts from the trigger, since the dates are of an unknown time zone.
func (d *document) readStamps(lists []byte, info *storage.Facts, steady frame.Steady) error {
	var c clock
	trigger, isTriggered := c.read(d.File.TriggerTime.Date, d.File.TriggerTime.Time)
	info.NoteIf(isTriggered && c.isDated, "Trigger time", "%s local time", trigger.Format("2006-01-02 15:04:05.000000"))
	var readings []int64
	var date string
	for e := range elements(lists, "TIMEBLOCK") {
		switch {
		case string(e.name) == "Date" && string(e.text) != date:
			date = string(e.text)
		case string(e.name) != "Time":
		case e.number != steady.Number(len(readings)):
			return storage.Damaged("it has the time of frame %d where that of frame %d is due", e.number, steady.Number(len(readings)))
		default:
			at, _ := c.read(date, string(e.text))
			if trigger.IsZero() {
				trigger = at
			}
			// A stamp that cannot be read lies centuries away, and is passed over as junk.
			readings = append(readings, int64(at.Sub(trigger)))
		}
	}
	switch {
	case len(readings) >= info.Frames:
		at := func(index int) (int64, error) { return readings[index], nil }
		return stamps.Stamps{At: at, PerSecond: 1e9, Triggered: isTriggered}.Apply(info, steady)
	case len(readings) > 0:
		info.Warn("it has time stamps for only %d of its %d frames, so the times come from its rate", len(readings), info.Frames)
	}
	return nil
}

// readExposures passes over those that are longer than a frame lasts.
func readExposures(lists []byte, info *storage.Facts, steady frame.Steady) {
	var exposures storage.Runs
	for e := range elements(lists, "EXPOSUREBLOCK") {
		if e.number != steady.Number(exposures.Len()) {
			break
		}
		seconds := quantity(string(e.text)) / 1e6
		if seconds*float64(info.Rate) > 2 {
			seconds = 0
		}
		exposures.Add(int64(frame.Seconds(seconds)))
	}
	if exposures.Len() >= info.Frames {
		info.Timeline = stamps.WithExposures(info.Timeline, func(index int) frame.Time { return frame.Time(exposures.At(index)) })
	}
}

// An element is one such as <Exp frame="-100">99.000</Exp>.
type element struct {
	name, text []byte
	number     frame.Number
}

// elements yields those of a list. There may be millions, which is too many for the
// standard library's decoder.
func elements(data []byte, list string) iter.Seq[element] {
	_, data, _ = bytes.Cut(data, []byte("<"+list+">"))
	data, _, _ = bytes.Cut(data, []byte("</"+list+">"))
	return func(yield func(element) bool) {
		for rest := data; ; {
			_, rest, _ = bytes.Cut(rest, []byte("<"))
			tag, content, _ := bytes.Cut(rest, []byte(">"))
			text, after, isClosed := bytes.Cut(content, []byte("</"))
			name, attribute, _ := bytes.Cut(tag, []byte(" frame="))
			number, err := strconv.ParseInt(string(bytes.Trim(attribute, `"' `)), 10, 64)
			if !isClosed || err != nil || !yield(element{name, text, frame.Number(number)}) {
				return
			}
			rest = after
		}
	}
}
