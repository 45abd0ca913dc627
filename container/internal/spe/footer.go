package spe

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

// maxFooter leaves room for the wavelengths of a long spectrum, and its history.
const maxFooter = 32 << 20

type footer struct {
	Frame struct {
		Count       int64    `xml:"count,attr"`
		PixelFormat string   `xml:"pixelFormat,attr"`
		Stride      int64    `xml:"stride,attr"`
		MetaFormat  string   `xml:"metaFormat,attr"`
		Regions     []region `xml:"DataBlock"`
	} `xml:"DataFormat>DataBlock"`
	MetaBlocks []metaBlock `xml:"MetaFormat>MetaBlock"`
	Mappings   []mapping   `xml:"Calibrations>SensorMapping"`
	Origin     origin      `xml:"DataHistories>DataHistory>Origin"`
}

type region struct {
	Width        int    `xml:"width,attr"`
	Height       int    `xml:"height,attr"`
	Stride       uint32 `xml:"stride,attr"`
	Calibrations string `xml:"calibrations,attr"`
}

// A metaBlock lists the values that follow the regions of each frame.
type metaBlock struct {
	ID     string `xml:"id,attr"`
	Values []struct {
		Event      string `xml:"event,attr"`
		Type       string `xml:"type,attr"`
		Bits       uint16 `xml:"bitDepth,attr"`
		Resolution uint64 `xml:"resolution,attr"`
		Zero       string `xml:"absoluteTime,attr"`
		XMLName    xml.Name
	} `xml:",any"`
}

// A mapping is where a region lies on the sensor.
type mapping struct {
	ID       string `xml:"id,attr"`
	X        int    `xml:"x,attr"`
	Y        int    `xml:"y,attr"`
	XBinning int    `xml:"xBinning,attr"`
	YBinning int    `xml:"yBinning,attr"`
}

type origin struct {
	Created  string `xml:"created,attr"`
	Software string `xml:"software,attr"`
	Version  string `xml:"softwareVersion,attr"`
	Camera   struct {
		Model  string `xml:"model,attr"`
		Serial string `xml:"serialNumber,attr"`
	} `xml:"Experiment>System>Cameras>Camera"`
	Settings struct {
		Exposure setting `xml:"ShutterTiming>ExposureTime"`
		Rate     setting `xml:"Acquisition>FrameRate"`
	} `xml:"Experiment>Devices>Cameras>Camera"`
}

type setting struct {
	Relevance string `xml:"relevance,attr"`
	Text      string `xml:",chardata"`
}

// value is zero for a setting that did not apply.
func (s setting) value() float64 {
	v, err := strconv.ParseFloat(strings.TrimSpace(s.Text), 64)
	if err != nil || s.Relevance == "False" {
		return 0
	}
	return v
}

func readFooter(f *storage.File, offset int64) (*footer, error) {
	if offset < headerSize || offset >= f.Size {
		return nil, errors.New("the file is cut short before its footer")
	}
	if f.Size-offset > maxFooter {
		return nil, fmt.Errorf("the footer is past the limit of %d MiB", maxFooter>>20)
	}
	text, err := f.Bytes(nil, offset, int(f.Size-offset))
	if err != nil {
		return nil, err
	}
	ft := new(footer)
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(string(text), "?")))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if decoder.Decode(ft) != nil || len(ft.Frame.Regions) == 0 {
		return nil, errors.New("the file's footer is cut short or damaged")
	}
	return ft, nil
}

var pixelFormats = map[string]picture.SampleType{"MonochromeUnsigned16": 0, "MonochromeUnsigned32": picture.Uint32, "MonochromeFloating32": picture.Float32}

func readVersion3(f *storage.File, info *storage.Facts, header storage.Record, series int) (frames strided.Frames, err error) {
	ft, err := readFooter(f, header.I64(atFooter))
	if err != nil {
		return readWithoutFooter(f, info, header, err)
	}
	regions := ft.Frame.Regions
	valueType, known := pixelFormats[ft.Frame.PixelFormat]
	if !known {
		return frames, storage.Unsupported("this .spe has pixels of the unknown kind %q", storage.Brief(ft.Frame.PixelFormat))
	}
	if err := info.ChooseSeries(series, len(regions), "regions"); err != nil {
		return frames, err
	}
	chosen := regions[series]
	frames = strided.Frames{Form: strided.Values(chosen.Width, chosen.Height, valueType), Start: headerSize + length(regions[:series]), Stride: ft.Frame.Stride}
	if err := frames.Count(f, info, ft.Frame.Count, 0); err != nil {
		return frames, err
	}
	if length(regions) > frames.Stride || frames.Offset(info.Frames-1)+int64(frames.Size()) > header.I64(atFooter) {
		return frames, storage.Damaged("the footer describes more pixels than this .spe holds")
	}
	ft.describe(info, chosen)
	steady := frame.Steady{Shutter: storage.Exposure(ft.Origin.Settings.Exposure.value() / 1000)}
	info.Timeline = steady
	return frames, ft.readTimes(f, info, frames, steady, length(regions[series:]))
}

func length(regions []region) (bytes int64) {
	for _, r := range regions {
		bytes += int64(r.Stride)
	}
	return bytes
}

func (ft *footer) describe(info *storage.Facts, r region) {
	o := ft.Origin
	info.Note("Camera", storage.Brief(o.Camera.Model))
	info.Note("Serial number", storage.Brief(o.Camera.Serial))
	info.Note("Software", storage.Brief(o.Software+" "+o.Version))
	info.Note("Recorded", storage.Brief(o.Created))
	rate := storage.Rate(o.Settings.Rate.value())
	info.NoteIf(rate > 0, "Stated rate", "%.6g frames/s; not used, as it holds only for a camera that runs freely", rate)
	ids := strings.Split(r.Calibrations, ",")
	if at := slices.IndexFunc(ft.Mappings, func(m mapping) bool { return slices.Contains(ids, m.ID) }); at >= 0 {
		m := ft.Mappings[at]
		info.Notef("Region", "from %d, %d on the sensor", m.X, m.Y)
		strided.NoteBinning(info, m.XBinning, m.YBinning)
	}
}

// readTimes applies the stamps among the values at a distance from each picture.
func (ft *footer) readTimes(f *storage.File, info *storage.Facts, frames strided.Frames, steady frame.Steady, distance int64) error {
	at := slices.IndexFunc(ft.MetaBlocks, func(b metaBlock) bool { return b.ID == ft.Frame.MetaFormat })
	if at < 0 {
		return nil
	}
	var started, ended stamps.Stamps
	for _, v := range ft.MetaBlocks[at].Values {
		clock := stamps.Stamps{At: frames.Field(f, distance, 8), PerSecond: v.Resolution, Scattered: true}
		isStamp := v.Type == "Int64" && v.Bits == 64 && v.Resolution > 0 && v.Resolution <= uint64(frame.Second)
		switch {
		case isStamp && v.Event == "ExposureStarted":
			started = clock
			info.Note("Clock's zero", storage.Brief(v.Zero))
		case isStamp && v.Event == "ExposureEnded":
			ended = clock
		case strings.HasSuffix(v.XMLName.Local, "Tracking") && len(info.Omitted) < 8:
			info.Omit("each frame's "+storage.Brief(strings.ToLower(strings.TrimSuffix(v.XMLName.Local, "Tracking")))+" setting", "")
		}
		distance += int64(cmp.Or(v.Bits, 64) / 8)
	}
	switch {
	case started.At == nil && ended.At == nil:
		return nil
	case started.At == nil:
		info.Note("Time stamps", "at the end of each exposure")
		return ended.Apply(info, steady)
	}
	err := started.Apply(info, steady)
	if ended.At != nil && ended.PerSecond == started.PerSecond {
		info.Timeline = stamps.WithExposures(info.Timeline, func(index int) frame.Time {
			start, startErr := started.At(index)
			end, endErr := ended.At(index)
			if startErr != nil || endErr != nil {
				return 0
			}
			return storage.Exposure(float64(end-start) / float64(started.PerSecond))
		})
	}
	return err
}
