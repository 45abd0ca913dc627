package tiff

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// readMicroManager finds the frames of one series of an acquisition, whose files
// may each hold a position, or continue one another.
func (r *reader) readMicroManager(ctx context.Context) error {
	pages, err := r.head.acquiredPages(ctx, r.Facts)
	if err != nil {
		return err
	}
	if len(pages) == 0 {
		r.Warn("Micro-Manager's notes are garbled; the pages are shown one after another, without times")
		return r.readPages(ctx)
	}
	own := len(pages)
	if pages, err = r.addSiblings(ctx, pages); err != nil {
		return err
	}
	// Without a time axis, the frames are the slices.
	if !slices.ContainsFunc(pages, func(p acquired) bool { return p.time != pages[0].time }) {
		for i := range pages {
			pages[i].time, pages[i].slice = pages[i].slice, 0
		}
	}
	chosen, err := r.chooseStation(pages, own)
	if err != nil {
		return err
	}
	pages = slices.DeleteFunc(pages, func(p acquired) bool { return p.station != chosen })
	slices.SortStableFunc(pages, func(a, b acquired) int { return a.time - b.time })
	frames, places := new(scattered), make(map[*file]int)
	for _, p := range pages {
		frames.add(p.in, places, p.directory, p.number)
	}
	r.Frames, r.Resolution = len(pages), frame.Millisecond
	r.numberFrames(pages)
	r.nameSeries(pages[0])
	return r.takeFrames(frames, nil, picture.PixelSize{})
}

var acquisitionName = regexp.MustCompile(`(?i)^(.*(?:MMStack|NDTiffStack)).*\.tiff?$`)

// siblings returns the other files that are named as parts of the same
// acquisition, each before those that continue it.
func (r *reader) siblings() (paths []string) {
	own := filepath.Base(r.head.Path)
	prefix := acquisitionName.FindStringSubmatch(own)
	if prefix == nil {
		return nil
	}
	entries, _ := os.ReadDir(filepath.Dir(r.head.Path))
	for _, entry := range entries {
		if match := acquisitionName.FindStringSubmatch(entry.Name()); match != nil && match[1] == prefix[1] && entry.Name() != own {
			paths = append(paths, r.beside(entry.Name()))
		}
	}
	slices.SortFunc(paths, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	return paths
}

// addSiblings appends the pages of the acquisition's other files. One that
// repeats a page is a copy, and one without notes is some other program's.
func (r *reader) addSiblings(ctx context.Context, pages []acquired) ([]acquired, error) {
	type moment struct {
		station
		time int
	}
	seen, listed := make(map[moment]bool), 0
	set := []string{r.head.Path}
	for _, path := range r.siblings() {
		for ; listed < len(pages); listed++ {
			seen[moment{pages[listed].station, pages[listed].time}] = true
		}
		var more []acquired
		err := r.inFile(path, func(head *directory) (err error) {
			if head.has(tagMicroManager) {
				more, err = head.acquiredPages(ctx, r.Facts)
			}
			return err
		})
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			r.Fault("the frames in %s are missing: %v", filepath.Base(path), err)
		case len(more) == 0:
			continue
		case seen[moment{more[0].station, more[0].time}]:
			r.Omit(filepath.Base(path)+", which repeats frames of this acquisition", "open it alone in another folder")
		default:
			pages = append(pages, more...)
		}
		set = append(set, path)
	}
	if len(set) > 1 {
		r.Set = set
	}
	return pages, nil
}

// chooseStation returns that of the chosen series. They are counted from the
// first one in the opened file, whose pages are the first own.
func (r *reader) chooseStation(pages []acquired, own int) (station, error) {
	var stations []station
	seen := make(map[station]bool)
	for _, p := range pages {
		if !seen[p.station] {
			stations, seen[p.station] = append(stations, p.station), true
		}
	}
	slices.SortStableFunc(stations, station.compare)
	if err := storage.CheckSeries(r.options.Series, len(stations)); err != nil {
		return station{}, err
	}
	var kinds []axisKind
	for _, x := range []struct {
		kind    axisKind
		differs func(station) bool
	}{
		{position, func(s station) bool { return s.position != stations[0].position }},
		{slice, func(s station) bool { return s.slice != stations[0].slice }},
		{channel, func(s station) bool { return s.channel != stations[0].channel }},
		{stations[0].otherKind(), func(s station) bool { return s.others != stations[0].others }},
	} {
		if slices.ContainsFunc(stations, x.differs) {
			kinds = append(kinds, x.kind)
		}
	}
	first := slices.MinFunc(pages[:own], func(a, b acquired) int { return a.compare(b.station) })
	chosen := stations[(slices.Index(stations, first.station)+r.options.Series)%len(stations)]
	r.Choice = picture.Choice{Index: r.options.Series, Count: len(stations), Kind: plural(kinds), Name: chosen.name(kinds)}
	return chosen, nil
}

// numberFrames keeps the gaps between time points. A channel may be taken at only
// every few of them, which is no gap.
func (r *reader) numberFrames(pages []acquired) {
	step := 0
	for i := 1; i < len(pages); i++ {
		if pages[i].time == pages[i-1].time {
			return
		}
		step = picture.CommonDivisor(step, pages[i].time-pages[i-1].time)
	}
	for _, p := range pages {
		r.Numbers.Add(int64((p.time - pages[0].time) / max(step, 1)))
	}
	if missing := int(r.Numbers.At(len(pages)-1)) + 1 - len(pages); missing > 0 {
		r.Warn("the acquisition lacks %s between its first and its last; the others keep their numbers and times", units.Count(missing, "frame"))
	}
}

func (r *reader) nameSeries(first acquired) {
	// The names are a courtesy, and a page that cannot be read says so as a frame.
	_ = r.inFile(first.in.Path, func(head *directory) error {
		d, err := head.directoryAt(first.directory)
		if err != nil {
			return err
		}
		notes, err := d.pageNotes()
		r.Note("Position", storage.Brief(notes.PositionName))
		if len(notes.Axes) == 0 {
			r.Note("Channel", storage.Brief(notes.Channel))
		}
		return err
	})
}
