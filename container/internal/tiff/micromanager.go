package tiff

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// maxPageNotes is the most bytes of JSON that are read from a page.
const maxPageNotes = 4 << 20

// A looseNumber is a number in JSON, which some versions write as a string.
type looseNumber struct {
	value float64
	known bool
}

func (n *looseNumber) UnmarshalJSON(text []byte) error {
	if v, err := strconv.ParseFloat(string(bytes.Trim(text, `"`)), 64); err == nil && math.Abs(v) < 1e15 {
		*n = looseNumber{v, true}
	}
	return nil
}

func (n looseNumber) index() int { return int(max(0, min(n.value, math.MaxInt32))) }

// pageNotes is what Micro-Manager says of one page.
type pageNotes struct {
	Elapsed     looseNumber `json:"ElapsedTime-ms"`
	Exposure    looseNumber `json:"Exposure-ms"`
	OldExposure looseNumber `json:"Exposure"`

	FrameIndex, Frame, PositionIndex, ChannelIndex, SliceIndex looseNumber
	// Axes takes the place of those indices in NDTiff, where they are all 0.
	Axes map[string]json.RawMessage

	PositionName, Channel string
}

func (d *directory) pageNotes() (notes pageNotes, err error) {
	text, err := d.blob(tagMicroManager, maxPageNotes)
	if err != nil {
		return notes, err
	}
	// A value of another type is passed over, and anything may follow the object.
	err = json.NewDecoder(bytes.NewReader(text)).Decode(&notes)
	if _, wrongType := err.(*json.UnmarshalTypeError); err != nil && !wrongType {
		return notes, storage.Damaged("Micro-Manager's notes on the page are garbled")
	}
	return notes, nil
}

// stamped gives the picture of d its time, if Micro-Manager wrote one.
func (d *directory) stamped(p *picture.Picture) *picture.Picture {
	if !d.has(tagMicroManager) {
		return p
	}
	p.Stamp = func() (picture.Stamp, error) {
		notes, err := d.pageNotes()
		exposure := frame.Seconds(max(cmp.Or(notes.Exposure, notes.OldExposure).value, 0) / 1000)
		if !notes.Elapsed.known {
			return picture.Stamp{Seconds: math.NaN(), Exposure: exposure}, err
		}
		return picture.Stamp{Seconds: notes.Elapsed.value / 1000, Exposure: exposure}, err
	}
	return p
}

// A station is the place of a page on every axis but time.
type station struct {
	position, slice, channel int
	// others names the places on NDTiff's axes that are not plain indices.
	others string
}

func (s station) compare(other station) int {
	return cmp.Or(s.position-other.position, s.slice-other.slice, s.channel-other.channel)
}

// An acquired is a page of an acquisition.
type acquired struct {
	station
	time      int
	in        *file
	directory int64
	number    int
}

func (n pageNotes) place() (s station, time int) {
	if len(n.Axes) == 0 {
		return station{n.PositionIndex.index(), n.SliceIndex.index(), n.ChannelIndex.index(), ""}, cmp.Or(n.FrameIndex, n.Frame).index()
	}
	indices := map[string]*int{"time": &time, "position": &s.position, "z": &s.slice, "channel": &s.channel}
	var others []string
	for _, name := range slices.Sorted(maps.Keys(n.Axes)) {
		if index, err := strconv.ParseInt(string(n.Axes[name]), 10, 32); err == nil && indices[name] != nil {
			*indices[name] = int(index)
		} else {
			others = append(others, name+" "+strings.Trim(string(n.Axes[name]), `"`))
		}
	}
	s.others = strings.Join(others, ", ")
	return s, time
}

// indexedPages returns the pages that the file's index map lists, or nil if
// there is none or it stops short, as after a crash.
func (t *file) indexedPages() []acquired {
	const pointerMark, mapMark, entrySize = 54773648, 3453623, 20
	word := func(b []byte, i int) int64 { return t.number(b[4*i:][:4]) }
	pointer, err := t.Bytes(nil, 8, 8)
	if err != nil || word(pointer, 0) != pointerMark {
		return nil
	}
	head, err := t.Bytes(nil, word(pointer, 1), 8)
	if err != nil || word(head, 0) != mapMark {
		return nil
	}
	entries, _ := t.Bytes(nil, word(pointer, 1)+8, int(word(head, 1))*entrySize)
	var pages []acquired
	for e := entries; len(e) > 0 && word(e, 4) != 0; e = e[entrySize:] {
		at := station{channel: int(word(e, 0)), slice: int(word(e, 1)), position: int(word(e, 3))}
		pages = append(pages, acquired{at, int(word(e, 2)), t, word(e, 4), len(pages)})
	}
	if len(pages) == 0 {
		return nil
	}
	last := slices.MaxFunc(pages, func(a, b acquired) int { return cmp.Compare(a.directory, b.directory) })
	if d, err := t.directoryAt(last.directory); err != nil || d.next != 0 || !t.isSound(last.directory) {
		return nil
	}
	return pages
}

// acquiredPages lists the pages of one file, and tells what is wrong with it.
func (t *file) acquiredPages(ctx context.Context, info *storage.Facts) ([]acquired, error) {
	if pages := t.indexedPages(); pages != nil {
		return pages, nil
	}
	c, err := t.walk(ctx, false)
	if err != nil {
		return nil, err
	}
	c.tellOfExtras(info)
	if c.broken != nil {
		info.Fault("only the first %d pages of %s can be read, as the rest is %v", c.frames.Len(), t.Name(), c.broken)
	}
	var pages []acquired
	d, _ := t.directoryAt(t.first)
	// Notes that overlap would be read again and again.
	room := 2 * t.Size
	for i := 0; i < c.frames.Len() && ctx.Err() == nil && room >= 0 && d.load(c.frames.At(i)) == nil; i++ {
		room -= min(d.find(tagMicroManager).count, maxPageNotes)
		if notes, err := d.pageNotes(); err == nil {
			at, time := notes.place()
			pages = append(pages, acquired{at, time, t, d.offset, i})
		}
	}
	if lost := c.frames.Len() - len(pages); lost > 0 && len(pages) > 0 {
		info.Fault("%d pages of %s are left out, as Micro-Manager's notes do not say where they belong", lost, t.Name())
	}
	return pages, ctx.Err()
}

// otherKind names the axis that is no plain index, if there is only one.
func (s station) otherKind() axisKind {
	if name, _, _ := strings.Cut(s.others, " "); name != "" && !strings.Contains(s.others, ", ") {
		return axisKind(name)
	}
	return "view"
}

func (s station) name(kinds []axisKind) string {
	var places []string
	for _, kind := range kinds {
		if index, ok := map[axisKind]int{position: s.position, slice: s.slice, channel: s.channel}[kind]; ok && kind != s.otherKind() {
			places = append(places, fmt.Sprint(kind, " ", index))
		} else {
			places = append(places, s.others)
		}
	}
	return strings.Join(places, ", ")
}
