package archive

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/jlx2"
)

// OnRepair has the user told once if reading a source comes to need its repair data.
// Tell may be called on any goroutine, and must not use the source.
func OnRepair(src frame.Source, tell func(warning string)) {
	if archive, ok := src.(*jlx2.Reader); ok {
		warning := src.Info().Name + " is damaged, and is repaired as it is read. The file itself is not changed: jlx recover writes a sound copy."
		archive.OnRepair(func() { tell(warning) })
	}
}

// repaired returns a warning if a copy was made with the help of a source's repair data.
func repaired(src frame.Source) []string {
	if archive, ok := src.(*jlx2.Reader); ok && len(archive.Repairs()) > 0 {
		return []string{"damage in " + units.Count(len(archive.Repairs()), "place") + " of " + src.Info().Name + " was repaired for this copy"}
	}
	return nil
}
