package tiff

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// maxOME is the most bytes of OME-XML that are read.
const maxOME = 256 << 20

var omeStart = regexp.MustCompile(`<(\w+:)?OME[\s>]`)

func isOME(description string) bool {
	return strings.HasPrefix(strings.TrimPrefix(description, "\ufeff"), "<") && omeStart.MatchString(description[:min(len(description), 4096)])
}

// An omeDocument is what OME-XML says of where the planes lie, and when they were taken.
type omeDocument struct {
	uuid string
	// elsewhere is the file that has the description, if this one only points to it.
	elsewhere string
	images    []*omeImage
	// folded says that an axis holds another inside it.
	folded bool
}

type omeImage struct {
	name string
	// pixels has the attributes of that element.
	pixels   attributes
	channels []string
	// samples is the number of channels that share a page.
	samples int
	runs    []omeRun
	planes  []omePlane
}

// omeCoordinates place a plane in its image.
type omeCoordinates struct{ channel, slice, time int }

// An omeRun is a TiffData element: planes in order, on pages that follow each other.
type omeRun struct {
	omeCoordinates
	page, count    int
	uuid, fileName string
}

// allPages is the count of a run that takes every page of its file.
const allPages = math.MaxInt32

type omePlane struct {
	omeCoordinates
	picture.Stamp
}

type attributes []xml.Attr

func (a attributes) text(name string) string {
	for _, attribute := range a {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

func (a attributes) whole(name string, otherwise int) int {
	if n, err := strconv.ParseUint(strings.TrimSpace(a.text(name)), 10, 31); err == nil {
		return int(n)
	}
	return otherwise
}

// real returns NaN for a number that is missing.
func (a attributes) real(name string) float64 {
	if v, err := strconv.ParseFloat(strings.TrimSpace(a.text(name)), 64); err == nil && !math.IsInf(v, 0) {
		return v
	}
	return math.NaN()
}

// seconds returns NaN for a time that is missing, or whose unit is unknown.
func (a attributes) seconds(name string) float64 {
	return a.real(name) * cmp.Or(sizeOf(a.text(name+"Unit"), secondsIn), math.NaN())
}

func (a attributes) coordinates(prefix string) omeCoordinates {
	return omeCoordinates{a.whole(prefix+"C", 0), a.whole(prefix+"Z", 0), a.whole(prefix+"T", 0)}
}

func parseOME(ctx context.Context, text []byte) (*omeDocument, error) {
	text, _, _ = bytes.Cut(text, []byte{0})
	decoder := xml.NewDecoder(bytes.NewReader(asUTF8(text)))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	doc := new(omeDocument)
	for inUUID := false; ctx.Err() == nil; {
		token, err := decoder.RawToken()
		if err != nil {
			return nil, errors.New("it is cut short or garbled")
		}
		switch token := token.(type) {
		case xml.StartElement:
			inUUID = doc.add(token.Name.Local, token.Attr)
		case xml.CharData:
			if inUUID {
				image := doc.images[len(doc.images)-1]
				image.runs[len(image.runs)-1].uuid, inUUID = string(bytes.TrimSpace(token)), false
			}
		case xml.EndElement:
			inUUID = false
			if token.Name.Local == "OME" {
				return doc, nil
			}
		}
	}
	return nil, ctx.Err()
}

func asUTF8(text []byte) []byte { return []byte(storage.Record(text).Text(0, len(text))) }

// add takes in an element, and reports whether its text is the UUID of a run.
func (doc *omeDocument) add(element string, a attributes) (isUUID bool) {
	switch element {
	case "OME":
		doc.uuid = a.text("UUID")
	case "BinaryOnly":
		doc.elsewhere = a.text("MetadataFile")
	case "ModuloAlongC", "ModuloAlongZ", "ModuloAlongT":
		doc.folded = true
	case "Image":
		doc.images = append(doc.images, &omeImage{name: a.text("Name"), samples: 1})
	default:
		return len(doc.images) > 0 && doc.images[len(doc.images)-1].add(element, a)
	}
	return false
}

func (m *omeImage) add(element string, a attributes) (isUUID bool) {
	switch element {
	case "Pixels":
		m.pixels = a
	case "Channel":
		m.channels, m.samples = append(m.channels, a.text("Name")), max(m.samples, a.whole("SamplesPerPixel", 1))
	case "TiffData":
		count := 1
		if a.text("IFD") == "" {
			count = allPages
		}
		count = a.whole("PlaneCount", a.whole("NumPlanes", count))
		m.runs = append(m.runs, omeRun{omeCoordinates: a.coordinates("First"), page: a.whole("IFD", 0), count: count})
	case "UUID":
		if len(m.runs) > 0 {
			m.runs[len(m.runs)-1].fileName = a.text("FileName")
			return true
		}
	case "Plane":
		stamp := picture.Stamp{Seconds: a.seconds("DeltaT"), Exposure: max(frame.Seconds(a.seconds("ExposureTime")), 0)}
		m.planes = append(m.planes, omePlane{a.coordinates("The"), stamp})
	}
	return false
}

func (m *omeImage) axes() axes {
	size := func(name string) int { return max(m.pixels.whole(name, 1), 1) }
	sizes := map[axisKind]int{channel: max(size("SizeC")/m.samples, 1), slice: size("SizeZ"), timePoint: size("SizeT")}
	return orderedAxes(m.pixels.text("DimensionOrder"), sizes)
}

// plane returns the place of a plane in the order of the axes, or -1 if it is outside them.
func (c omeCoordinates) plane(a axes) (plane int) {
	stride := 1
	for _, x := range a {
		at := c.time
		switch x.kind {
		case channel:
			at = c.channel
		case slice:
			at = c.slice
		}
		if at >= x.size {
			return -1
		}
		plane, stride = plane+at*stride, stride*x.size
	}
	return plane
}
