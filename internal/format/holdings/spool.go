package holdings

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
)

// A Spool is the names of the files that an Andor camera wrote while it recorded.
type Spool struct {
	// Header is the .sifx, and Settings the .ini. Either may be empty.
	Header, Settings string
	// Parts hold the frames, and are in order.
	Parts []SpoolPart
}

// A SpoolPart is a file of frames, and its place among all from 0.
type SpoolPart struct {
	Name   string
	Number int64
}

const spoolSettings = "acquisitionmetadata.ini"

var spoolHeaders = extensions(".sifx")

// spoolNumber reads the ten digits that a part's name begins with, lowest first.
func spoolNumber(name string) (number int64, ok bool) {
	const digits, suffix = 10, "spool.dat"
	if len(name) != digits+len(suffix) || !strings.EqualFold(name[digits:], suffix) {
		return 0, false
	}
	for i := digits - 1; i >= 0; i-- {
		if name[i] < '0' || name[i] > '9' {
			return 0, false
		}
		number = number*10 + int64(name[i]-'0')
	}
	return number, true
}

// IsOfSpool reports whether a file is named as one of a spool's.
func IsOfSpool(path string) bool {
	name := filepath.Base(path)
	_, isPart := spoolNumber(name)
	return isPart || strings.EqualFold(name, spoolSettings) || spoolHeaders.Has(name) && !isHidden(name)
}

// SpoolOf picks a spool's files from those of a folder.
func SpoolOf(names []string) (s Spool) {
	for _, name := range names {
		switch number, isPart := spoolNumber(name); {
		case isPart:
			s.Parts = append(s.Parts, SpoolPart{name, number})
		case strings.EqualFold(name, spoolSettings):
			s.Settings = name
		case spoolHeaders.Has(name) && !isHidden(name) && (s.Header == "" || name < s.Header):
			s.Header = name
		}
	}
	slices.SortFunc(s.Parts, func(a, b SpoolPart) int { return cmp.Or(cmp.Compare(a.Number, b.Number), cmp.Compare(a.Name, b.Name)) })
	s.Parts = slices.CompactFunc(s.Parts, func(a, b SpoolPart) bool { return a.Number == b.Number })
	return s
}

// entry is the file by which to open a spool that has a header or a part.
func (s Spool) entry() string {
	if s.Header != "" {
		return s.Header
	}
	return s.Parts[0].Name
}

// oneOfEachSpool keeps a spool's header, or else the first of its files, since each opens all of it.
func oneOfEachSpool(paths []string) []string {
	chosen := make(map[string]string)
	for _, path := range paths {
		if dir := filepath.Dir(path); IsOfSpool(path) && (chosen[dir] == "" || spoolHeaders.Has(path)) {
			chosen[dir] = path
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return IsOfSpool(path) && chosen[filepath.Dir(path)] != path })
}
