package recipe

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"reflect"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
)

// The limits of a recipe. Only tracks make one large: each has an entry a frame.
const (
	MaxSize    = 64 << 20
	MaxEntries = 1_000_000
	MaxRate    = 1e12

	maxDepth = 32
	// maxValue is in bytes, for one name, text or number and the space around it.
	maxValue = 64 << 10
)

// longest limits the lists whose entries take far more memory than text.
var longest = map[reflect.Type]int{
	reflect.TypeFor[Filter]():            filter.MaxChain,
	reflect.TypeFor[marks.Measurement](): marks.MaxEach,
	reflect.TypeFor[marks.Annotation]():  marks.MaxAnnotations,
	reflect.TypeFor[marks.Track]():       marks.MaxEach,
	reflect.TypeFor[sensor.Attachment](): sensor.MaxFiles,
	reflect.TypeFor[sensor.Setting]():    sensor.MaxChannels,
	reflect.TypeFor[plotted.Curve]():     plotted.MaxCurves,
}

var errTooLarge = fmt.Errorf("it is larger than the %d MiB that a recipe may take: name a .json file that the viewer saved", MaxSize>>20)

// readText reads a file, or a pipe, of up to MaxSize bytes.
func readText(f *os.File) ([]byte, error) {
	stat, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if stat.Size() > MaxSize {
		return nil, errTooLarge
	}
	size := stat.Size()
	if !stat.Mode().IsRegular() {
		size = MaxSize // Growing to it would take twice as much.
	}
	text := bytes.NewBuffer(make([]byte, 0, size+1+bytes.MinRead))
	_, err = text.ReadFrom(io.LimitReader(f, MaxSize+1))
	if text.Len() > MaxSize {
		return nil, errTooLarge
	}
	return text.Bytes(), err
}

// checkLimits takes one quick look at text, because decoding it would use up
// seconds, and many times its size, before it came to a limit.
func checkLimits(text []byte) error {
	var inList [maxDepth + 1]bool
	depth, entries, start, quoted := 0, 0, 0, false
	refuse := func(format string, limit int) error {
		return fmt.Errorf("line %d: "+format, lineAt(text, start), limit)
	}
	for i := 0; i < len(text); i++ {
		if i-start > maxValue {
			return refuse("a name, text or number may take %d KiB at most", maxValue>>10)
		}
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
			if c == '\\' {
				i++
			}
		case c == '[' || c == '{':
			depth++
			if depth > maxDepth {
				return refuse("lists and fields may nest %d deep at most", maxDepth)
			}
			inList[depth], start = c == '[', i
		case c == ']' || c == '}':
			depth, start = max(0, depth-1), i
		case c == ',':
			start = i
			if inList[depth] {
				entries++
			}
			if entries >= MaxEntries {
				return refuse("the lists of a recipe may have %d entries at most", MaxEntries)
			}
		}
	}
	return nil
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }
