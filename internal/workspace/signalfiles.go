package workspace

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace/input"
)

// NamedSignals are sensor files that a request adds to those of the recipe.
type NamedSignals struct {
	Paths []string
	// Offset, unless nil, and what Timing has, are for those files; with none, for the recipe's.
	Offset *frame.Time
	Timing sensor.Timing
}

// takeSignals puts the request's sensor files into the recipe, once time zero is known.
func (r *Recording) takeSignals() error {
	n, next := r.Request.Sensors, r.Recipe()
	list := slices.Clone(next.Sensors)
	var named []string
	for _, file := range n.Paths {
		a := attachmentOf(file, r.Name)
		a.Offset = r.streams.shift.Seconds()
		named = append(named, a.Path)
		if list.Find(a.Path) == nil {
			list = append(list, a)
		}
	}
	for i := range list {
		a := &list[i]
		if len(named) > 0 && !slices.Contains(named, a.Path) {
			continue
		}
		if n.Offset != nil {
			a.Offset = (*n.Offset + r.streams.shift).Seconds()
		}
		a.Rate, a.TimeUnit = cmp.Or(n.Timing.Rate, a.Rate), cmp.Or(n.Timing.TimeUnit, a.TimeUnit)
	}
	if list.Equal(next.Sensors) {
		return nil
	}
	next.Sensors = list
	if err := next.Validate(); err != nil {
		return err
	}
	r.history.Record("Sensor file", next, time.Time{})
	return nil
}

// folderOf returns where a recording and its recipe lie, or nothing for a generator.
func folderOf(recording string) string {
	if strings.HasPrefix(recording, generate.Prefix) {
		return ""
	}
	return filepath.Dir(input.Absolute(recording))
}

// attachmentOf names a file from the recording's folder, if the two are near enough to be moved together.
func attachmentOf(file, recording string) sensor.Attachment {
	const mostLevelsUp = 2
	full := input.Absolute(file)
	relative, err := filepath.Rel(folderOf(recording), full)
	relative, full = filepath.ToSlash(relative), filepath.ToSlash(full)
	if err != nil || strings.HasPrefix(relative, strings.Repeat("../", mostLevelsUp+1)) {
		return sensor.Attachment{Path: full}
	}
	return sensor.Attachment{Path: relative, FullPath: full}
}

// placesOf returns where to look for a recording's sensor file, in order.
func placesOf(a sensor.Attachment, recording string) []string {
	folder, first := folderOf(recording), filepath.FromSlash(a.Path)
	if !filepath.IsAbs(first) && !path.IsAbs(a.Path) {
		first = filepath.Join(folder, first)
	}
	if full := filepath.FromSlash(a.FullPath); full != "" && full != first {
		return []string{first, full}
	}
	return []string{first}
}

// signalFiles lists all places of the recording's sensor files.
func (r *Recording) signalFiles() (files []string) {
	for _, a := range r.Recipe().Sensors {
		files = append(files, placesOf(a, r.Name)...)
	}
	return files
}
