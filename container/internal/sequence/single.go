package sequence

import (
	"context"
	"os"
	"path/filepath"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// firstProbes is the number of files among which a sound one is looked for.
const firstProbes = 8

// firstSound returns the series at index of the first file that is one whole picture, and its place; or nil.
func (f *folder) firstSound(ctx context.Context, g group, index int) (_ *picture.Stack, place int) {
	for i, n := range g[:min(len(g), firstProbes)] {
		stack, err := f.stack(ctx, n, index)
		if err == nil && stack.Frames == 1 && len(faultsOf(ctx, stack)) == 0 {
			return stack, i
		}
	}
	return nil, 0
}

// oneFrameEach makes a stack of files that hold one picture each in the series at index.
// What the first sound one says is taken to hold for them all.
func (f *folder) oneFrameEach(ctx context.Context, g group, index int) *picture.Stack {
	stack := &picture.Stack{Facts: &storage.Facts{}, Pages: singles(f.options)}
	first, place := f.firstSound(ctx, g, index)
	if first != nil {
		stack.Facts, stack.Exposure, stack.Resolution = first.Facts, first.Exposure, first.Resolution
		stack.NoteIf(place > 0, "Metadata from", "%s, the first image that is whole", g[place].path)
		if !first.RateOfSequence && len(g) > 1 {
			dropRate(stack, "that of the stack which the first image was cut from")
		}
	}
	stack.Frames, stack.Timeline, stack.Files = len(g), frame.Steady{}, make([]string, len(g))
	for i, n := range g {
		stack.Files[i] = f.path(n)
	}
	stack.Tags = orderByTags(ctx, stack.Facts)
	c := countOf(g)
	c.warnOfBreaks(stack.Facts)
	if stack.Tags != nil {
		warnOfMissingTags(stack)
	} else {
		c.number(stack)
	}
	noteEnds(stack.Facts)
	return stack
}

func faultsOf(ctx context.Context, stack *picture.Stack) []string {
	faults, _ := storage.Base{Facts: stack.Facts}.Audit(ctx)
	return faults
}

// dropRate keeps a rate that may not be that of the frames in the metadata alone.
func dropRate(stack *picture.Stack, why string) {
	stack.NoteIf(stack.Rate > 0, "Stated rate", "%.9g frames/s; not used, as it is %s", stack.Rate, why)
	stack.Rate, stack.PlaybackRate = 0, false
}

func noteEnds(info *storage.Facts) {
	info.Note("First image", filepath.Base(info.Files[0]))
	info.Note("Last image", filepath.Base(info.Files[len(info.Files)-1]))
}

// number leaves a gap in the frames' numbers for each file that is missing.
func (c count) number(stack *picture.Stack) {
	stack.Counter = c.counter
	strides, isRegular := strides(c.steps)
	if !isRegular {
		stack.Warn("the numbers in the names are unevenly spaced; the frames are counted from 0, and a rate takes them as evenly spaced")
	}
	if stack.Rate > 0 && c.counter != nil && len(strides) > 0 && c.steps[0] != float64(strides[0]) {
		stack.Warn("the files' rate of %.9g frames/s is not used, as their numbers go up by more than 1; supply the rate with --fps", stack.Rate)
		dropRate(stack, "that of every frame")
	}
	gaps := c.missing(strides)
	if gaps == "" {
		return
	}
	stack.Warn(missingNumbers+"%s; the frames after a gap keep their numbers and times", gaps)
	stack.Numbers.Add(0)
	for i, stride := range strides {
		stack.Numbers.Add(stack.Numbers.At(i) + stride)
	}
}

const missingNumbers = "numbers are missing from the sequence: "

func warnOfMissingTags(stack *picture.Stack) {
	c := count{counter: make([]int64, stack.Frames)}
	for i := range c.counter {
		c.counter[i] = int64(stack.Tags.Number(i))
		if i > 0 {
			c.steps = append(c.steps, float64(c.counter[i]-c.counter[i-1]))
		}
	}
	strides, _ := strides(c.steps)
	if gaps := c.missing(strides); gaps != "" {
		stack.Warn(missingNumbers+"%s", gaps)
	}
}

// maxMeasured is the most files whose sizes are added up on opening.
const maxMeasured = 20000

// measure returns the size of the files and the place of the largest, or zeros if
// they are too many.
func (f *folder) measure(g group) (total int64, largest int) {
	var most int64
	for i := 0; i < len(g) && len(g) <= maxMeasured; i++ {
		if stat, err := os.Stat(f.path(g[i])); err == nil {
			total += stat.Size()
			if stat.Size() > most {
				most, largest = stat.Size(), i
			}
		}
	}
	return total, largest
}

// singles is the pages of a stack that has a file for each frame.
type singles picture.Options

func (singles) File(index int) int { return index }
func (singles) Name(int) string    { return "" }

func (s singles) Picture(f *storage.File, _ int) (*picture.Picture, error) {
	p, err := parseImage(context.Background(), f, picture.Options(s))
	if err == nil && p.More {
		return nil, storage.Unsupported("this file holds several pictures, but the others that were examined hold one each; open it by itself, and move it out of the folder")
	}
	return p, err
}
