package printable

import (
	"fmt"
	"path/filepath"
	"strings"
)

// BriefList names the first few of some files, and counts the rest.
func BriefList(paths []string) string {
	const listed = 5
	var names []string
	for _, path := range paths[:min(listed, len(paths))] {
		names = append(names, filepath.Base(path))
	}
	if len(paths) > listed {
		names = append(names, fmt.Sprintf("and %d more", len(paths)-listed))
	}
	return strings.Join(names, ", ")
}
