package sequence

import (
	"bytes"
	"math"
	"slices"
	"strings"
)

// A label is the word before a number in a name.
type label string

func (l label) endsIn(words ...string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return string(l) == w || len(w) > 2 && strings.HasSuffix(string(l), w) })
}

// isView reports whether the number tells apart pictures of one moment.
func (l label) isView() bool {
	return l.isCamera() || l.endsIn("c", "w", "z", "xy", "slice", "plane", "pos", "position", "well", "roi", "tile", "sensor", "head")
}

func (l label) isCamera() bool {
	return l.endsIn("cam", "camera", "kamera", "ch", "chan", "channel", "view")
}

func (l label) isTime() bool { return l.endsIn("t", "tp", "time", "timepoint") }

// isPart reports whether the number counts the pieces of one run.
func (l label) isPart() bool {
	return l.endsIn("part", "pt", "chunk", "block", "seg", "segment", "split", "batch", "vol", "file")
}

// isRun is for a word that users give both to pieces and to recordings.
func (l label) isRun() bool { return l.endsIn("run") }

// isTake reports whether the number counts separate recordings.
func (l label) isTake() bool {
	return l.endsIn("shot", "take", "test", "trial", "exp", "experiment", "sample", "specimen", "case")
}

// before returns the text between a field and the one before it.
func (g group) before(field int) string { return strings.Split(g[0].shape, hole)[field] }

func (g group) label(field int) label {
	text := strings.TrimRight(g.before(field), "_-. =#")
	return label(text[strings.LastIndexFunc(text, func(r rune) bool { return r < 'a' || r > 'z' })+1:])
}

// A field sums up the numbers at one place in a group's names.
type field struct {
	place int
	label label
	// width is the least number of digits, and distinct that of different values.
	width, distinct int
	low, high       int64
	hasFraction     bool
	// isClock says that it is part of a date or a time of day.
	isClock bool
	// beginsDate says that it and the next two are a date whose year comes last.
	beginsDate bool
	// radix is the value at which it carries into the field before, or 0.
	radix float64
}

func (g group) fields() []field {
	fields := make([]field, len(g[0].numbers))
	for place := range fields {
		f := field{place: place, label: g.label(place), width: math.MaxInt, low: math.MaxInt64, high: math.MinInt64}
		for _, n := range g {
			v := n.numbers[place]
			f.width, f.low, f.high = min(f.width, v.width), min(f.low, v.signed()), max(f.high, v.signed())
			f.hasFraction = f.hasFraction || v.fraction() != ""
		}
		// A counter that goes from 0 to all nines carries, and so do minutes and seconds.
		if top := float64(f.high) + 1; f.low == 0 && (top == math.Pow10(f.width) || top == 60 && f.width == 2) {
			f.radix = top
		}
		fields[place] = f
	}
	g.findClocks(fields)
	return fields
}

// varying returns the fields that differ between the names.
func (g group) varying() []field {
	fields := slices.DeleteFunc(g.fields(), func(f field) bool {
		return !slices.ContainsFunc(g, func(n *name) bool { return n.numbers[f.place].minus(g[0].numbers[f.place]) != 0 })
	})
	for i, f := range fields {
		fields[i].distinct = len(g)
		if len(fields) > 1 {
			fields[i].distinct = g.distinct(f)
		}
	}
	return fields
}

// distinct returns the number of different sets of values that some fields have.
func (g group) distinct(fields ...field) int {
	seen := make(map[string]struct{})
	var key, last []byte
	for _, n := range g {
		key, last = n.appendValues(last[:0], fields), key
		if !bytes.Equal(key, last) {
			seen[string(key)] = struct{}{}
		}
	}
	return len(seen)
}

func (n *name) appendValues(key []byte, fields []field) []byte {
	for _, f := range fields {
		key = n.numbers[f.place].appendKey(key)
	}
	return key
}

// valuesAt returns a function that gives a name's numbers in some fields, as text.
func valuesAt(fields []field) func(*name) string {
	return func(n *name) string { return string(n.appendValues(make([]byte, 0, 32), fields)) }
}
