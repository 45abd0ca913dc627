package lavision

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// The types of the records that follow the pixels.
const (
	recordEnd       = 0
	recordScaleX    = 1
	recordScaleY    = 2
	recordComment   = 5
	recordAttribute = 6
	recordTime      = 11
	recordDate      = 12
	lastRecord      = 64
)

const (
	recordHeader = 8
	// Attributes are looked for in the last usualRecords bytes, and read up to maxRecords.
	usualRecords = 1 << 17
	maxRecords   = 16 << 20
)

// attributes has the named values of a file, and under the names of recordNames its other records.
type attributes map[string]string

var recordNames = map[int]string{recordScaleX: "_X", recordScaleY: "_Y", recordComment: "_Comment", recordTime: "_Time", recordDate: "_Date"}

// attributes reports whether the records were read to their end.
func (b *buffer) attributes(ctx context.Context) (a attributes, isWhole bool) {
	end := b.tail().offset(tailAttributes)
	// Differences do not say where they end, and summing them all is slow.
	if end == 0 && b.coding == differences {
		start := max(headerSize, b.file.Size-usualRecords)
		tail, _ := b.file.Bytes(nil, start, int(b.file.Size-start))
		if a := findRecords(tail); a != nil {
			return a, true
		}
	}
	var err error
	if end == 0 {
		end, err = b.pixelsEnd(ctx)
	}
	if err != nil || end < headerSize || end > b.file.Size {
		return nil, false
	}
	rest, err := b.file.Bytes(nil, end, int(min(b.file.Size-end, maxRecords)))
	a, isWhole = readRecords(rest)
	return a, err == nil && (isWhole || len(rest) == 0 && !b.hasTail || len(rest) == maxRecords)
}

// findRecords looks for the two scales with which DaVis begins its records.
func findRecords(tail storage.Record) attributes {
	const longestScale = 1024
	for {
		at := bytes.Index(tail, []byte{recordScaleX, 0, 0, 0})
		if at < 0 {
			return nil
		}
		tail = tail[at:]
		if size := tail.U32(4); size > 0 && size < longestScale && tail.U32(recordHeader+size) == recordScaleY {
			if a, isWhole := readRecords(tail); isWhole {
				return a
			}
			return nil
		}
		tail = tail[4:]
	}
}

func readRecords(r storage.Record) (a attributes, isWhole bool) {
	a = make(attributes)
	for len(r) >= 4 {
		kind, size := r.U32(0), r.U32(4)
		if kind == recordEnd {
			return a, true
		}
		if kind > lastRecord || recordHeader+size > len(r) {
			break
		}
		data := r.Part(recordHeader, size)
		if kind == recordAttribute {
			name, value, _ := strings.Cut(data.Text(0, size), "=")
			a[name] = value
		} else if name := recordNames[kind]; name != "" {
			a[name] = storage.Record(bytes.ReplaceAll(data, []byte{0}, []byte{'\n'})).Text(0, size)
		}
		r = r[recordHeader+size:]
	}
	return a, false
}

// of returns an attribute that each frame of the file has.
func (a attributes) of(name string, frame int) string { return a[fmt.Sprint(name, frame)] }

// seconds reads a number and its unit, or returns NaN.
func seconds(text string) float64 {
	number, unit, _ := strings.Cut(text, " ")
	perSecond, known := map[string]float64{"s": 1, "ms": 1e3, "µs": 1e6, "us": 1e6, "ns": 1e9}[unit]
	value, err := strconv.ParseFloat(number, 64)
	if !known || err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value / perSecond
}

// stamp is the start of the frame's cycle, and its delay within that: the second pulse of PIV may vary.
func (a attributes) stamp(frame int) picture.Stamp {
	stamp := picture.Stamp{Seconds: seconds(a.of("AcqTimeSeries", frame)), Exposure: storage.Exposure(seconds(a.of("CCDExposureTime", frame)))}
	if delay := seconds(a.of("AcqTime", frame)); delay > 0 && delay < 1 {
		stamp.Seconds += delay
	}
	return stamp
}

func (a attributes) describe(info *storage.Facts, frame int) {
	note := func(name, value string) { info.Note(name, storage.Brief(value)) }
	note("Camera", a.of("CameraName", frame))
	note("Pixel size", a.of("CamPixelSize", frame))
	note("DaVis version", a["_DaVisVersion"])
	note("Recorded", a["_Date"]+" "+a["_Time"])
	note("Comment", a["_Comment"])
	if delay := a.of("AcqTime", frame); !math.IsNaN(seconds(delay)) {
		note("Delay in its cycle", delay)
	}
	for _, axis := range []string{"X", "Y"} {
		scale := a.of("FrameScale"+axis, frame)
		if scale == "" {
			scale = a["_"+axis]
		}
		if f := strings.Fields(scale); len(f) >= 3 && !strings.Contains(f[2], "pix") {
			note("Scale in "+axis, fmt.Sprintf("%s %s a pixel, from %s", f[0], strings.Trim(f[2], "[]"), f[1]))
		}
	}
}
