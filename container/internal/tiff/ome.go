package tiff

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// An omeSet is the files that one OME-XML document describes.
type omeSet struct {
	*reader
	*omeDocument
	// home is the file that the document is in.
	home    string
	members map[string]member
}

// readOME finds the frames of an OME-TIFF. If its description is of no use, they
// are the file's pages.
func (r *reader) readOME(ctx context.Context) error {
	own := r.walkMember(ctx, r.head.Path)
	if own.err != nil {
		return own.err
	}
	set := &omeSet{reader: r, home: r.head.Path, members: map[string]member{r.head.Path: own}}
	err := set.readDocument(ctx)
	if err == nil {
		err = set.check()
	}
	if err != nil {
		r.Set = nil
		r.Warn("the OME description is not used, as %v; the pages are shown one after another, without times", err)
		return r.readPages(ctx)
	}
	image, series, err := set.choose()
	if err != nil {
		return err
	}
	return set.takeSeries(ctx, image, series)
}

func (s *omeSet) readDocument(ctx context.Context) error {
	parseDescription := func(head *directory) error {
		text, err := head.blob(tagDescription, maxOME)
		if err == nil {
			s.omeDocument, err = parseOME(ctx, text)
		}
		return err
	}
	if err := parseDescription(s.head); err != nil {
		return err
	}
	own := s.omeDocument
	if own.elsewhere == "" {
		return s.resolveRuns(own)
	}
	s.home = s.beside(own.elsewhere)
	if err := s.readCompanion(ctx, parseDescription); err != nil {
		return fmt.Errorf("it is in %s: %w", filepath.Base(s.home), err)
	}
	return s.resolveRuns(own)
}

// readCompanion reads a description that is in another TIFF, or a file of its own.
func (s *omeSet) readCompanion(ctx context.Context, parseDescription func(*directory) error) error {
	f, err := storage.Open(s.home)
	if err != nil {
		return err
	}
	defer f.Close()
	if head, _ := f.Head(4); Recognise(head) {
		return s.inFile(s.home, parseDescription)
	}
	text, err := f.Head(maxOME)
	if err == nil {
		s.omeDocument, err = parseOME(ctx, text)
	}
	return err
}

// resolveRuns turns the name of each run's file into its path. The opened file,
// whose own document is given, may have been renamed since.
func (s *omeSet) resolveRuns(own *omeDocument) error {
	// An image without runs has no pages, unless none has any.
	if !slices.ContainsFunc(s.images, func(m *omeImage) bool { return len(m.runs) > 0 }) {
		page := 0
		for _, m := range s.images {
			m.runs = []omeRun{{page: page, count: int(m.axes().pages())}}
			page += m.runs[0].count
		}
	}
	s.images = slices.DeleteFunc(s.images, func(m *omeImage) bool { return len(m.runs) == 0 })
	names := make(map[string]bool)
	for _, m := range s.images {
		if m.axes().pages() > storage.MaxFrames {
			return errors.New("it claims more planes than the limit of frames")
		}
		for _, run := range m.runs {
			names[run.fileName] = true
		}
	}
	paths := map[string]bool{s.home: true}
	for _, m := range s.images {
		for i, run := range m.runs {
			path := s.home
			if run.uuid != "" && run.uuid == own.uuid || len(names) == 1 {
				path = s.head.Path
			} else if run.fileName != "" {
				path = s.beside(run.fileName)
			}
			m.runs[i].fileName, paths[path] = path, true
		}
	}
	if len(paths) > 1 {
		s.Set = slices.Sorted(maps.Keys(paths))
	}
	return nil
}

// ownRun returns the first run in the opened file, and its image.
func (s *omeSet) ownRun() (image int, run *omeRun) {
	for image, m := range s.images {
		a := m.axes()
		for i, run := range m.runs {
			if run.fileName == s.head.Path && run.plane(a) >= 0 {
				return image, &m.runs[i]
			}
		}
	}
	return 0, nil
}

// check fails if the description is that of other pictures, as after a program
// that does not know OME has changed them.
func (s *omeSet) check() error {
	image, run := s.ownRun()
	if run == nil {
		return errors.New("it does not mention this file's pages")
	}
	m, chain := s.images[image], &s.members[s.head.Path].chain
	d, err := s.head.directoryAt(chain.At(min(run.page, chain.Len()-1)))
	if err != nil {
		return err
	}
	if width, height := m.pixels.whole("SizeX", 0), m.pixels.whole("SizeY", 0); width != d.value(tagWidth, 0) || height != d.value(tagHeight, 0) {
		return fmt.Errorf("it is that of pictures of %d×%d", width, height)
	}
	for _, m := range s.images {
		if len(m.channels) == 0 && m.pixels.whole("SizeC", 1)%max(d.value(tagSamples, 1), 1) == 0 {
			m.samples = max(d.value(tagSamples, 1), 1)
		}
	}
	return nil
}

// choose returns the image of the chosen series, and which of its series that is.
// They are counted from the first one in the opened file.
func (s *omeSet) choose() (m *omeImage, series int, err error) {
	var kinds []axisKind
	if len(s.images) > 1 {
		kinds = append(kinds, "image")
	}
	ownImage, run := s.ownRun()
	count, own := 0, 0
	for i, m := range s.images {
		a := m.axes()
		if i == ownImage && s.Set != nil {
			own = count + a.seriesOf(max(run.plane(a), 0))
		}
		count, kinds = count+a.seriesCount(), append(kinds, a.seriesKinds()...)
	}
	if err := storage.CheckSeries(s.options.Series, count); err != nil {
		return nil, 0, err
	}
	s.Choice = picture.Choice{Index: s.options.Series, Count: count, Kind: plural(kinds)}
	series = (own + s.options.Series) % count
	for _, m = range s.images {
		if series < m.axes().seriesCount() {
			break
		}
		series -= m.axes().seriesCount()
	}
	return m, series, nil
}

// An omeFrame is a plane of the chosen series that a file holds.
type omeFrame struct {
	number, page int
	in           *contents
}

func (s *omeSet) takeSeries(ctx context.Context, m *omeImage, series int) error {
	a := m.axes()
	along, name := a.line(series)
	s.Choice.Name = name
	found, trouble := s.findFrames(ctx, m, along)
	if err := ctx.Err(); err != nil {
		return err
	}
	if len(found) == 0 {
		return cmp.Or(trouble, storage.Damaged("series %d has no frames, as when saving is interrupted; choose another with --series", s.options.Series))
	}
	s.Frames = len(found)
	if stated := a.along().size; trouble != nil {
		s.Fault("the recording has %d of its %d frames, because of %v", len(found), stated, trouble)
	} else if len(found) < stated {
		s.Fault("the recording is cut short or has gaps: it holds %d of its %d frames", len(found), stated)
	}
	frames, places := new(scattered), make(map[*file]int)
	for _, f := range found {
		frames.add(f.in.file, places, f.in.chain.At(f.page), f.page)
		s.Numbers.Add(int64(f.number))
	}
	s.describeImage(m, along)
	s.setTimes(m, along, found)
	s.omitUnmentioned()
	var size picture.PixelSize
	if width, height := m.pixels.real("PhysicalSizeX"), m.pixels.real("PhysicalSizeY"); width > 0 && height > 0 {
		unit := func(name string) string { return cmp.Or(m.pixels.text(name), "µm") }
		size = calibrated(s.Facts, width, unit("PhysicalSizeXUnit"), height, unit("PhysicalSizeYUnit"))
	}
	return s.takeFrames(frames, []string{s.home}, size)
}

// findFrames returns the planes along a line in order, and the first failure to
// read a file that should hold some.
func (s *omeSet) findFrames(ctx context.Context, m *omeImage, along line) (found []omeFrame, trouble error) {
	a := m.axes()
	// Runs that overlap could list each page again and again.
	room := len(m.runs) + s.members[s.head.Path].chain.Len()
	for _, run := range m.runs {
		start := run.plane(a)
		first, end := int(along.held(int64(start))), min(int(along.held(int64(start+run.count))), a.along().size)
		if start < 0 || first >= end || ctx.Err() != nil {
			continue
		}
		in, known := s.members[run.fileName]
		if !known {
			in = s.walkMember(ctx, run.fileName)
			s.members[run.fileName] = in
		}
		if in.err != nil {
			trouble = cmp.Or(trouble, fmt.Errorf("%s: %w", filepath.Base(run.fileName), in.err))
			continue
		}
		if !known {
			room += in.chain.Len()
		}
		for number := first; number < end && len(found) < room; number++ {
			page := run.page + along.page(number) - start
			if page >= in.wholePages() {
				break
			}
			found = append(found, omeFrame{number, page, in.contents})
		}
	}
	slices.SortStableFunc(found, func(a, b omeFrame) int { return a.number - b.number })
	return slices.CompactFunc(found, func(a, b omeFrame) bool { return a.number == b.number }), trouble
}

func (s *omeSet) describeImage(m *omeImage, along line) {
	s.Note("Image", storage.Brief(m.name))
	if len(s.images) > 1 {
		s.Choice.Name = fmt.Sprint("image ", slices.Index(s.images, m), " ", s.Choice.Name)
	}
	a, page := m.axes(), along.first
	for _, x := range a {
		if at := page % x.size; x.kind == channel && a.along().kind != channel && at < len(m.channels) {
			s.Note("Channel", storage.Brief(m.channels[at]))
		}
		page /= x.size
	}
	if a.along().kind == channel {
		s.Warn("the file calls its %d pages channels; they are shown one after another", a.along().size)
	}
	if s.folded {
		s.Warn("the OME description folds one axis into another (Modulo); the planes of both are shown one after another")
	}
}

// setTimes takes the rate from the image, and the stamps from its planes.
func (s *omeSet) setTimes(m *omeImage, along line, found []omeFrame) {
	a := m.axes()
	if interval := m.pixels.seconds("TimeIncrement"); a.along().kind == timePoint && interval > 0 {
		s.Rate, s.PlaybackRate = storage.Rate(1/interval), false
	} else if m.pixels.real("TimeIncrement") > 0 && a.along().size > 1 {
		s.Warn("the time increment of %g %.20s is not used, as its unit is unknown or the frames are not time points; supply the rate with --fps",
			m.pixels.real("TimeIncrement"), m.pixels.text("TimeIncrementUnit"))
	}
	stamps := make(map[int]picture.Stamp)
	for _, p := range m.planes {
		if steps := p.plane(a) - along.first; steps >= 0 && steps%along.stride == 0 {
			stamps[steps/along.stride] = p.Stamp
		}
	}
	if len(stamps) == 0 {
		return
	}
	timed := 0
	s.Stamps, s.Resolution = make([]picture.Stamp, len(found)), frame.Millisecond
	for i, f := range found {
		stamp, ok := stamps[f.number]
		if !ok || !stamp.Timed() {
			stamp.Seconds = math.NaN()
		} else {
			timed++
		}
		if frame.Seconds(stamp.Seconds)%frame.Millisecond != 0 {
			s.Resolution = 0
		}
		s.Stamps[i] = stamp
	}
	if timed == len(found) {
		return
	}
	if timed > 1 {
		s.Warn("only %d of the %d frames have a time of their own, so those times are not used", timed, len(found))
	}
	for i := range s.Stamps {
		s.Stamps[i].Seconds = math.NaN()
	}
}

// omitUnmentioned tells of the pages of the opened file that are in no image.
func (s *omeSet) omitUnmentioned() {
	own := s.members[s.head.Path]
	left := own.full.Len()
	for _, m := range s.images {
		planes := int(m.axes().pages())
		for _, run := range m.runs {
			if run.fileName == s.head.Path {
				left -= min(run.count, planes)
			}
		}
	}
	if left > 0 {
		s.Omit(units.Count(left, "page")+" that the OME description does not mention", "")
	}
	own.tellOfHidden(s.Facts)
}
