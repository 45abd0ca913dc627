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
// fixes. It names them in the recipe, and is their checksum.
const (
	tracksMagic = "JLX tracks 1\n"
	keySize     = 12
	fixSize     = 32
)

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
		s.key = keyOf(appendComputed(make([]byte, 0, fixSize*len(fixes)), fixes))
	}
	return s
}

func keyOf(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:keySize])
}

func appendComputed(body []byte, fixes []marks.Fix) []byte {
	for _, f := range fixes {
		if f.Manual {
			continue
		}
		for _, word := range [...]uint64{uint64(f.Frame), math.Float64bits(f.X), math.Float64bits(f.Y), math.Float64bits(f.Quality)} {
			body = binary.LittleEndian.AppendUint64(body, word)
		}
	}
	return body
}

// eachRecord visits the records of a tracks file, as far as it can be read.
func eachRecord(path string, visit func(key string, body *io.SectionReader)) {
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

func scanRecords(f io.ReaderAt, size int64, visit func(key string, body *io.SectionReader)) {
	magic := make([]byte, len(tracksMagic))
	if _, err := f.ReadAt(magic, 0); err != nil || string(magic) != tracksMagic {
		return
	}
	var head [keySize + 4]byte
	for at := int64(len(magic)); ; {
		_, err := f.ReadAt(head[:], at)
		at += int64(len(head))
		length := fixSize * int64(binary.LittleEndian.Uint32(head[keySize:]))
		if err != nil || length > size-at {
			return
		}
		visit(hex.EncodeToString(head[:keySize]), io.NewSectionReader(f, at, length))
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

func (r *Recipe) joinRecord(key string, record *io.SectionReader) {
	for i, t := range r.Marks.Tracks {
		if t.Apart != key {
			continue
		}
		body := make([]byte, record.Size())
		if _, err := record.ReadAt(body, 0); err != nil || keyOf(body) != key {
			return
		}
		t.Fixes, t.Apart = withComputed(t.Fixes, body), ""
		if (marks.Set{Tracks: []marks.Track{t}}).Validate() == nil {
			r.Marks.Tracks[i] = t
		}
	}
}

func withComputed(placed []marks.Fix, body []byte) []marks.Fix {
	fixes := append(make([]marks.Fix, 0, len(placed)+len(body)/fixSize), placed...)
	for record := range slices.Chunk(body, fixSize) {
		number := func(i int) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(record[8*i:])) }
		spot := marks.Spot{Frame: frame.Number(binary.LittleEndian.Uint64(record)), Point: marks.Point{X: number(1), Y: number(2)}}
		fixes = append(fixes, marks.Fix{Spot: spot, Quality: number(3)})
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
	eachRecord(path, func(key string, _ *io.SectionReader) {
		if computed[key] != nil {
			held++
		}
	})
	if held == len(computed) {
		return nil
	}
	return atomicfile.Write(path, policy, func(out io.Writer) error {
		w := bufio.NewWriter(out)
		w.WriteString(tracksMagic)
		record := func(key string, body []byte) {
			head, _ := hex.DecodeString(key)
			w.Write(binary.LittleEndian.AppendUint32(head, uint32(len(body)/fixSize)))
			w.Write(body)
		}
		var body []byte
		for _, key := range slices.Sorted(maps.Keys(computed)) {
			body = appendComputed(body[:0], computed[key])
			record(key, body)
		}
		eachRecord(path, func(key string, old *io.SectionReader) {
			if computed[key] != nil || !slices.Contains(stillNamed, key) {
				return
			}
			if body, err := io.ReadAll(old); err == nil {
				record(key, body)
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
