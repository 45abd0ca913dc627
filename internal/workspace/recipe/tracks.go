package recipe

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/workspace/marks"
)

// A tracks file holds the fixes that the tracker computed, so that the recipe
// beside it stays small. After tracksMagic it has a record for each track: a key,
// the number of fixes in four bytes, and for each its frame, x, y and quality in
// eight bytes each, all little-endian. The key is the start of the SHA-256 of those
// fixes. It names them in the recipe, and is their checksum. If the number has the bit
// anglesBit, each fix ends with its angle, or NaN; version 1 never has that bit.
const (
	tracksMagic   = "JLX tracks 2\n"
	tracksMagicV1 = "JLX tracks 1\n"
	keySize       = 12
	anglesBit     = 1 << 31
)

// A fixLayout is the number of bytes in each fix of a record.
type fixLayout int

const (
	withoutAngles fixLayout = 32
	withAngles    fixLayout = 40
)

func layoutOf(fixes []marks.Fix) fixLayout {
	if slices.ContainsFunc(fixes, func(f marks.Fix) bool { return f.HasAngle && !f.Manual }) {
		return withAngles
	}
	return withoutAngles
}

// A record is one track of a tracks file.
type record struct {
	key    string
	layout fixLayout
	body   *io.SectionReader
}

// TracksPath returns that of the tracks file of a recipe file.
func TracksPath(recipePath string) string { return strings.TrimSuffix(recipePath, ".json") + ".tracks" }

// A split is a track's fixes as they are stored.
type split struct {
	// all are the fixes that it was made from, and placed those set by hand.
	all, placed []marks.Fix
	// key is empty if all were set by hand.
	key string
}

// A splitter remembers the tracks of the last recipe, so that only a changed one is
// hashed again. Its zero value is ready for use.
type splitter struct{ known map[*marks.Fix]split }

// separate returns r without its computed fixes, and those by their keys.
func (s *splitter) separate(r Recipe) (Recipe, map[string][]marks.Fix) {
	known, computed := map[*marks.Fix]split{}, map[string][]marks.Fix{}
	r.Marks.Tracks = slices.Clone(r.Marks.Tracks)
	for i, t := range r.Marks.Tracks {
		if len(t.Fixes) == 0 {
			continue
		}
		parts := s.known[&t.Fixes[0]]
		if len(parts.all) != len(t.Fixes) {
			parts = splitFixes(t.Fixes)
		}
		known[&t.Fixes[0]] = parts
		if parts.key != "" {
			r.Marks.Tracks[i].Fixes, r.Marks.Tracks[i].Apart = parts.placed, parts.key
			computed[parts.key] = t.Fixes
		}
	}
	s.known = known
	return r, computed
}

func splitFixes(fixes []marks.Fix) split {
	s := split{all: fixes, placed: []marks.Fix{}}
	for _, f := range fixes {
		if f.Manual {
			s.placed = append(s.placed, f)
		}
	}
	if len(s.placed) < len(fixes) {
		s.key = keyOf(appendComputed(make([]byte, 0, int(withAngles)*len(fixes)), fixes))
	}
	return s
}

func keyOf(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:keySize])
}

func appendComputed(body []byte, fixes []marks.Fix) []byte {
	layout := layoutOf(fixes)
	for _, f := range fixes {
		if f.Manual {
			continue
		}
		for _, word := range [...]uint64{uint64(f.Frame), math.Float64bits(f.X), math.Float64bits(f.Y), math.Float64bits(f.Quality)} {
			body = binary.LittleEndian.AppendUint64(body, word)
		}
		if layout == withAngles {
			degrees := math.NaN()
			if f.HasAngle {
				degrees = f.Degrees
			}
			body = binary.LittleEndian.AppendUint64(body, math.Float64bits(degrees))
		}
	}
	return body
}

// eachRecord visits the records of a tracks file, as far as it can be read.
func eachRecord(path string, visit func(record)) {
	stat, err := os.Stat(path)
	if err != nil || !stat.Mode().IsRegular() {
		return
	}
	f, err := os.Open(path)
	if err != nil {
		return
	}
	defer f.Close()
	scanRecords(f, stat.Size(), visit)
}

func scanRecords(f io.ReaderAt, size int64, visit func(record)) {
	magic := make([]byte, len(tracksMagic))
	if _, err := f.ReadAt(magic, 0); err != nil || string(magic) != tracksMagic && string(magic) != tracksMagicV1 {
		return
	}
	var head [keySize + 4]byte
	for at := int64(len(magic)); ; {
		_, err := f.ReadAt(head[:], at)
		at += int64(len(head))
		count, layout := binary.LittleEndian.Uint32(head[keySize:]), withoutAngles
		if count&anglesBit != 0 {
			layout = withAngles
		}
		length := int64(layout) * int64(count&^anglesBit)
		if err != nil || length > size-at {
			return
		}
		visit(record{hex.EncodeToString(head[:keySize]), layout, io.NewSectionReader(f, at, length)})
		at += length
	}
}

// joinTracks gives r's tracks their computed fixes from a tracks file. A track whose
// fixes are not there whole keeps its key, for another file or another day.
func joinTracks(r *Recipe, path string) {
	if len(r.Unjoined()) > 0 {
		r.Marks.Tracks = slices.Clone(r.Marks.Tracks)
		eachRecord(path, r.joinRecord)
	}
}

func (r *Recipe) joinRecord(stored record) {
	for i, t := range r.Marks.Tracks {
		if t.Apart != stored.key {
			continue
		}
		body := make([]byte, stored.body.Size())
		if _, err := stored.body.ReadAt(body, 0); err != nil || keyOf(body) != stored.key {
			return
		}
		t.Fixes, t.Apart = withComputed(t.Fixes, body, stored.layout), ""
		if (marks.Set{Tracks: []marks.Track{t}}).Validate() == nil {
			r.Marks.Tracks[i] = t
		}
	}
}

func withComputed(placed []marks.Fix, body []byte, layout fixLayout) []marks.Fix {
	fixes := append(make([]marks.Fix, 0, len(placed)+len(body)/int(layout)), placed...)
	for words := range slices.Chunk(body, int(layout)) {
		number := func(i int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(words[8*i:])) }
		spot := marks.Spot{Frame: frame.Number(binary.LittleEndian.Uint64(words)), Point: marks.Point{X: number(1), Y: number(2)}}
		fix := marks.Fix{Spot: spot, Quality: number(3)}
		if layout == withAngles && !math.IsNaN(number(4)) {
			fix.HasAngle, fix.Degrees = true, number(4)
		}
		fixes = append(fixes, fix)
	}
	// A fix that was added to the recipe by hand replaces a computed one.
	slices.SortStableFunc(fixes, func(a, b marks.Fix) int { return cmp.Compare(a.Frame, b.Frame) })
	return slices.CompactFunc(fixes, func(a, b marks.Fix) bool { return a.Frame == b.Frame })
}

// Unjoined names the tracks whose computed fixes were not found.
func (r Recipe) Unjoined() (names []string) {
	for _, t := range r.Marks.Tracks {
		if t.Apart != "" {
			names = append(names, t.Name)
		}
	}
	return names
}

// writeTracks makes sure that a tracks file has some fixes. If it must be written,
// it keeps the records that the recipe beside it still names, so that the two agree
// at every moment.
func writeTracks(path string, computed map[string][]marks.Fix, stillNamed []string, policy atomicfile.Policy) error {
	held := 0
	eachRecord(path, func(stored record) {
		if computed[stored.key] != nil {
			held++
		}
	})
	if held == len(computed) {
		return nil
	}
	return atomicfile.Write(path, policy, func(out io.Writer) error {
		w := bufio.NewWriter(out)
		w.WriteString(tracksMagic)
		write := func(key string, layout fixLayout, body []byte) {
			head, _ := hex.DecodeString(key)
			count := uint32(len(body) / int(layout))
			if layout == withAngles {
				count |= anglesBit
			}
			w.Write(binary.LittleEndian.AppendUint32(head, count))
			w.Write(body)
		}
		var body []byte
		for _, key := range slices.Sorted(maps.Keys(computed)) {
			body = appendComputed(body[:0], computed[key])
			write(key, layoutOf(computed[key]), body)
		}
		eachRecord(path, func(old record) {
			if computed[old.key] != nil || !slices.Contains(stillNamed, old.key) {
				return
			}
			if body, err := io.ReadAll(old.body); err == nil {
				write(old.key, old.layout, body)
			}
		})
		return w.Flush()
	})
}

func keysIn(r Recipe) (keys []string) {
	for _, t := range r.Marks.Tracks {
		if t.Apart != "" {
			keys = append(keys, t.Apart)
		}
	}
	return keys
}
