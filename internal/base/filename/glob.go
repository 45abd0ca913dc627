package filename

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// Glob returns what matches a pattern, as names within a folder. The longest start of
// the pattern that is a folder is taken literally, so that brackets in its name need no escaping.
func Glob(pattern string) (dir string, names []string) {
	for dir = filepath.Dir(pattern); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(dir); err == nil {
			break
		}
	}
	pattern, err := filepath.Rel(dir, pattern)
	if err != nil {
		return dir, nil
	}
	pattern = filepath.ToSlash(pattern)
	// A malformed pattern matches nothing.
	if onWindows {
		names, _ = fs.Glob(folder(dir), patternForWindows(pattern))
	}
	if len(names) == 0 {
		names, _ = fs.Glob(folder(dir), pattern)
	}
	return dir, names
}

// A folder is [os.DirFS] with clean paths, as one that begins with \\?\ needs.
type folder string

func (f folder) Open(name string) (fs.File, error) { return os.Open(filepath.Join(string(f), name)) }

func (f folder) ReadDir(name string) ([]fs.DirEntry, error) {
	return os.ReadDir(filepath.Join(string(f), name))
}

// patternForWindows makes letter case not count, and brackets only brackets.
func patternForWindows(typed string) string {
	var pattern strings.Builder
	for _, r := range typed {
		lower, upper := unicode.ToLower(r), unicode.ToUpper(r)
		switch {
		case r == '[':
			pattern.WriteString("[[]")
		case lower != upper:
			fmt.Fprintf(&pattern, "[%c%c]", lower, upper)
		default:
			pattern.WriteRune(r)
		}
	}
	return pattern.String()
}
