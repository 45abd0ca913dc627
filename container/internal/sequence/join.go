package sequence

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// A part is one file of a run that was split as it was saved.
type part struct {
	*picture.Stack
	name *name
	// place is that of its name among those of all the parts.
	place int
	// first and firstFile are the places of its first frame and file in the whole.
	first, firstFile int
	isCut            bool
}

// parts is the pages of stacks that follow each other.
type parts []part

func (p parts) at(index int) *part {
	return &p[sort.Search(len(p), func(i int) bool { return p[i].first > index })-1]
}

func (p parts) File(index int) int {
	in := p.at(index)
	return in.firstFile + in.Pages.File(index-in.first)
}

func (p parts) Name(index int) string {
	in := p.at(index)
	return in.Pages.Name(index - in.first)
}

func (p parts) Picture(f *storage.File, index int) (*picture.Picture, error) {
	in := p.at(index)
	return in.Pages.Picture(f, index-in.first)
}

// join makes one stack of the series at index inside each file of g.
func (f *folder) join(ctx context.Context, g group, index int) (*picture.Stack, error) {
	if len(g) == 1 {
		stack, err := f.stack(ctx, g[0], index)
		if err != nil {
			return nil, named(g[0], err)
		}
		return stack, nil
	}
	whole := &picture.Stack{Facts: new(storage.Facts)}
	all, err := f.readParts(ctx, g, index, whole.Facts)
	if err != nil {
		return nil, err
	}
	first := all[0]
	warnings, omitted := whole.Warnings, whole.Omitted
	whole.Info, whole.Choice, whole.Pages = first.Info, first.Choice, all
	whole.Warnings, whole.Omitted, whole.Files, whole.Frames, whole.StoredBytes = warnings, omitted, nil, 0, 0
	for i, p := range all {
		all[i].first, all[i].firstFile = whole.Frames, len(whole.Files)
		whole.Frames, whole.Files, whole.StoredBytes = whole.Frames+p.Frames, append(whole.Files, p.Files...), whole.StoredBytes+p.StoredBytes
		whole.Inexact = cmp.Or(whole.Inexact, p.Inexact)
	}
	if err := whole.Count(int64(whole.Frames), int64(whole.Frames)); err != nil {
		return nil, err
	}
	all.tell(ctx, whole.Facts)
	c := countOf(g)
	c.warnOfBreaks(whole.Facts)
	if !all.joinTags(whole) {
		all.number(whole, c)
		all.joinTimes(whole)
	}
	whole.NoteIf(len(all) < whole.Frames, "Joined", "%d files, in the order of their names", len(all))
	noteEnds(whole.Facts)
	return whole, nil
}

// readParts reads each file, and tells of those that cannot be parts.
func (f *folder) readParts(ctx context.Context, g group, index int, info *storage.Facts) (all parts, failure error) {
	var unread, unlike group
	for place, n := range g {
		stack, err := f.stack(ctx, n, index)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			failure, unread = cmp.Or(failure, named(n, err)), append(unread, n)
		case len(all) > 0 && !all[0].resembles(stack):
			unlike = append(unlike, n)
		default:
			all = append(all, part{Stack: stack, name: n, place: place, isCut: len(faultsOf(ctx, stack)) > 0})
		}
	}
	if len(all) == 0 {
		return nil, failure
	}
	if len(unread) > 0 {
		info.Fault("the frames of %s are missing: %v", someOf(len(unread), "file", unread[0].path), failure)
	}
	if len(unlike) > 0 {
		info.Omit(someOf(len(unlike), "file", unlike[0].path)+", whose pictures differ from the first one's in size, depth or arrangement", "open each by itself")
	}
	return all, nil
}

func (p part) resembles(other *picture.Stack) bool {
	return p.Width == other.Width && p.Height == other.Height && p.SampleBytes() == other.SampleBytes() && max(p.Choice.Count, 1) == max(other.Choice.Count, 1)
}

// tell passes on what the parts have to say, each thing once.
func (p parts) tell(ctx context.Context, info *storage.Facts) {
	const mostWarnings = 20
	var texts []string
	tellers := make(map[string][]*name)
	for _, part := range p {
		faults := faultsOf(ctx, part.Stack)
		for _, text := range part.Warnings {
			if slices.Contains(faults, text) && len(info.Warnings) < mostWarnings {
				info.Fault("%s: %s", part.name.path, text)
			} else if tellers[text] == nil {
				texts, tellers[text] = append(texts, text), []*name{part.name}
			} else {
				tellers[text] = append(tellers[text], part.name)
			}
		}
		for _, what := range part.Omitted {
			if !slices.Contains(info.Omitted, what) && len(info.Omitted) < mostWarnings {
				info.Omitted = append(info.Omitted, what)
			}
		}
	}
	for _, text := range texts[:min(len(texts), mostWarnings)] {
		info.Warn("%s (in %s)", text, someOf(len(tellers[text]), "file", tellers[text][0].path))
	}
}

// joinTags reports whether the parts were exported with numbers and times that go on.
func (p parts) joinTags(whole *picture.Stack) bool {
	if !slices.ContainsFunc(p, func(part part) bool { return part.Tags != nil }) {
		return false
	}
	tags := new(picture.Tags)
	for _, part := range p {
		if part.Tags == nil || !tags.Extend(part.Tags, part.Frames) {
			whole.Warn(notOneExport, part.name.path)
			return false
		}
	}
	whole.Tags = tags
	return true
}

// span returns the number of frames that a part covers, with those that it lacks.
func (p part) span() int64 {
	if p.Numbers.Len() == 0 {
		return int64(p.Frames)
	}
	return p.Numbers.At(p.Frames-1) + 1
}

// number leaves a gap for each part that is missing or cut, as if it had been as
// long as the longest.
func (p parts) number(whole *picture.Stack, c count) {
	strides, _ := strides(c.steps)
	if p.areNamedByFrame(c) {
		strides = nil
	}
	if gaps := c.missing(strides); gaps != "" {
		whole.Warn(missingNumbers+"%s", gaps)
	}
	usual := slices.MaxFunc(p, func(a, b part) int { return cmp.Compare(a.span(), b.span()) }).span()
	var start, assumed int64
	for i, part := range p {
		for k := range part.Frames {
			if part.Numbers.Len() > 0 {
				k = int(part.Numbers.At(k))
			}
			whole.Numbers.Add(start + int64(k))
		}
		if i == len(p)-1 {
			break
		}
		absent := int64(-1)
		for place := part.place; place < p[i+1].place; place++ {
			absent++
			if strides != nil {
				absent += strides[place] - 1
			}
		}
		lost := absent * usual
		if part.isCut {
			lost += usual - part.span()
		}
		start, assumed = start+part.span()+lost, assumed+lost
	}
	if assumed > 0 && usual > 1 {
		whole.Warn("each file that is missing or cut is taken to have held %d frames; the numbers and times after it rest on that", usual)
	}
	if len(p) == len(c.names) && len(p) == whole.Frames {
		whole.Counter = c.counter
	}
}

// areNamedByFrame reports whether each name has the number of its part's first frame.
func (p parts) areNamedByFrame(c count) bool {
	for _, part := range p[:len(p)-1] {
		if c.steps == nil || c.steps[part.place] != float64(part.span()) {
			return false
		}
	}
	return true
}

// joinTimes keeps the stamps if they go on from part to part, and the rate if all agree.
func (p parts) joinTimes(whole *picture.Stack) {
	first := p[0]
	whole.Exposure, whole.Resolution = first.Exposure, first.Resolution
	var stamps []picture.Stamp
	goOn := true
	for _, part := range p {
		falls := len(stamps) > 0 && part.Stamps != nil && part.Stamps[0].Seconds <= stamps[len(stamps)-1].Seconds
		goOn = goOn && part.Stamps != nil && !falls
		stamps = append(stamps, part.Stamps...)
		whole.Resolution = min(whole.Resolution, part.Resolution)
	}
	if other := slices.IndexFunc(p, func(part part) bool { return part.Rate != first.Rate && part.Frames > 1 }); other >= 0 {
		whole.Warn("%s and %s do not state the same rate, so none is used; they may be separate recordings", first.name.path, p[other].name.path)
		whole.Rate, whole.PlaybackRate = 0, false
	}
	if goOn {
		whole.Stamps = stamps
	} else if slices.ContainsFunc(stamps, picture.Stamp.Timed) {
		whole.Warn("the files' time stamps do not go on from one to the next, so they are not used; they may be separate recordings")
	}
	if whole.Rate > 0 && !(goOn && stamps[0].Timed()) && len(p) < whole.Frames {
		whole.Warn("the times take these %d files for one run with no pause between them; if they are separate recordings, open each by itself", len(p))
	}
}
