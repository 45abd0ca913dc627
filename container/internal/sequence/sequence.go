// Package sequence reads the image files of a folder as a recording. Each is a
// frame, or a stack of them.
package sequence

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/still"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
)

// Format names a recording of more than one image file.
const Format = "images"

// ErrNoImages is the failure of a folder or glob that holds no frames.
var ErrNoImages = fmt.Errorf("%w: there are no TIFF, PNG, BMP, JPEG or PGM images here; give a recording's file, or the folder that holds its images", frame.ErrUnsupported)

// Open returns the images among the named files of dir as a recording, in
// natural order.
func Open(ctx context.Context, dir string, files []string, o picture.Options) (frame.Source, error) {
	names := make([]name, 0, len(files))
	for _, file := range files {
		if !isHidden(file) {
			n := newName(file)
			n.isSigned = o.SignedNames
			names = append(names, n)
		}
	}
	images, others := choose(ctx, dir, names)
	if len(images) == 0 {
		return nil, cmp.Or(ctx.Err(), ErrNoImages)
	}
	stack, strays, err := (&folder{dir: dir, options: o}).read(ctx, images)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	stack.Format = Format
	if others := append(strays, others...); len(others) > 0 {
		stack.Omit(someOf(len(others), "other image file", others[0].path), "what is no part of the sequence is passed over, and opens by itself")
	}
	src, err := picture.Open(ctx, stack, nil, o.Colour)
	if err != nil {
		return nil, err
	}
	return src, nil
}

// OpenImage returns a PNG, JPEG, BMP, PGM or PPM file as a recording.
func OpenImage(ctx context.Context, f *storage.File, o picture.Options) (frame.Source, error) {
	stack, err := still.Read(ctx, f)
	if err != nil {
		return nil, err
	}
	src, err := picture.Open(ctx, stack, f, o.Colour)
	if err != nil {
		return nil, err
	}
	return src, nil
}

// A folder reads the images that are named in it.
type folder struct {
	dir     string
	options picture.Options
	// last is the stack that was read last, since the first file is often asked for twice.
	last struct {
		of     *name
		series int
		stack  *picture.Stack
	}
}

func (f *folder) path(n *name) string { return filepath.Join(f.dir, n.path) }

// read returns the chosen series, and the images that are in none.
func (f *folder) read(ctx context.Context, images []name) (_ *picture.Stack, strays group, err error) {
	series, strays := arranger{func(n *name) bool { return f.isStack(ctx, n) }}.arrange(images)
	if first, err := f.stack(ctx, series[0][0], 0); err == nil && first.Set != nil {
		return f.readSet(ctx, series[0][0], images)
	}
	chosen, choice, err := f.choose(ctx, series)
	if err != nil {
		return nil, nil, err
	}
	stack, err := f.readSeries(ctx, chosen, choice.Index)
	if err != nil {
		return nil, nil, err
	}
	if len(series) > 1 {
		choice.Index, choice.Name = f.options.Series, pattern(chosen[0].path)+" "+stack.Choice.Name
		if len(chosen) == 1 {
			choice.Name = chosen[0].path + " " + stack.Choice.Name
		}
		stack.Choice = choice
	}
	return stack, strays, nil
}

// readSet reads files that name each other, whatever their names suggest.
func (f *folder) readSet(ctx context.Context, first *name, images []name) (_ *picture.Stack, strays group, err error) {
	stack, err := f.stack(ctx, first, f.options.Series)
	if err != nil {
		return nil, nil, named(first, err)
	}
	inSet := make(map[string]bool)
	for _, path := range stack.Set {
		inSet[filepath.Clean(path)] = true
	}
	for i := range images {
		if !inSet[f.path(&images[i])] {
			strays = append(strays, &images[i])
		}
	}
	return stack, strays, nil
}

// choose returns the files of the chosen series. The choice has the count of all,
// and the index of that one among those inside its files.
func (f *folder) choose(ctx context.Context, series []group) (chosen group, choice picture.Choice, err error) {
	if len(series) == 1 {
		return series[0], picture.Choice{Index: f.options.Series}, nil
	}
	choice.Kind = "sequences in the folder"
	stacked := len(series) <= maxShapes || f.isStack(ctx, series[0][0])
	for _, g := range series {
		inside := 1
		if stacked && (g[0].isOfCamera() || f.isStack(ctx, g[0])) {
			if stack, err := f.stack(ctx, g[0], 0); err == nil {
				inside = max(stack.Choice.Count, 1)
			}
		}
		if f.options.Series >= choice.Count {
			chosen, choice.Index = g, f.options.Series-choice.Count
		}
		choice.Count += inside
	}
	return chosen, choice, storage.CheckSeries(f.options.Series, choice.Count)
}

// readSeries reads the series at index inside the files of g. Opening every file of
// a large folder would be slow, so a spread of them tells if each is one frame.
func (f *folder) readSeries(ctx context.Context, g group, index int) (*picture.Stack, error) {
	const probes = 128
	if g[0].isOfCamera() {
		return f.readMoments(ctx, g, index)
	}
	first, err := f.stack(ctx, g[0], 0)
	if err != nil {
		first = nil
	}
	total, largest := f.measure(g)
	isStack := func(i int) bool { return f.isStack(ctx, g[i]) }
	if first != nil && (first.Frames > 1 || first.Choice.Count > 1 || first.Stamps != nil) ||
		slices.ContainsFunc(append(picture.Spread(len(g), probes), largest), isStack) {
		return f.join(ctx, g, index)
	}
	if err := storage.CheckSeries(index, 1); err != nil {
		return nil, err
	}
	stack := f.oneFrameEach(ctx, g, index)
	stack.StoredBytes = total
	return stack, nil
}

// isStack reports whether an image is seen at a glance to hold more than one picture.
func (f *folder) isStack(ctx context.Context, n *name) bool {
	file, err := storage.Open(f.path(n))
	if err != nil {
		return false
	}
	defer file.Close()
	p, err := parseImage(ctx, file, f.options)
	return err == nil && p.More
}

func parseImage(ctx context.Context, f *storage.File, o picture.Options) (*picture.Picture, error) {
	head, err := f.Head(4)
	switch {
	case err != nil:
		return nil, err
	case tiff.Recognise(head):
		return tiff.Parse(ctx, f, o)
	}
	if c := cameraOf(f); c != nil {
		return c.parse(ctx, f, o)
	}
	return still.Parse(f)
}

// stack reads a series of one image file.
func (f *folder) stack(ctx context.Context, n *name, series int) (stack *picture.Stack, err error) {
	if f.last.of == n && f.last.series == series {
		return f.last.stack, nil
	}
	file, err := storage.Open(f.path(n))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if head, _ := file.Head(4); tiff.Recognise(head) {
		stack, err = tiff.Read(ctx, file, picture.Options{Colour: f.options.Colour, Series: series})
	} else if c := cameraOf(file); c != nil {
		stack, err = c.read(ctx, file, picture.Options{Series: series})
	} else {
		stack, err = still.Read(ctx, file)
	}
	if err := cmp.Or(file.Failure(), err); err != nil {
		return nil, err
	}
	if err := storage.CheckSeries(series, stack.Choice.Count); err != nil {
		return nil, err
	}
	f.last.of, f.last.series, f.last.stack = n, series, stack
	return stack, nil
}

func named(n *name, err error) error { return fmt.Errorf("%s: %w", printable.Line(n.path), err) }
