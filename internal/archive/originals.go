package archive

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/format/rehash"
)

// The other files of a folder go into its archive as they are, if that costs little:
// up to sideBytes, or one part in sideShare of the frames' files.
const (
	sideBytes = 16 << 20
	sideShare = 20
)

// WhyUnrestorable returns the reason why converting with a codec would not let
// the originals be restored, or nothing if it would. It reads no file.
func (in Input) WhyUnrestorable(name codec.Name) string {
	info := in.Source.Info()
	archive, isArchive := in.Source.(*jlx2.Reader)
	_, isPacked := in.Source.(packing.Locator)
	_, isImages := in.Source.(packing.Scatterer)
	switch {
	case name == codec.JLX:
		return "a JLX1 file holds pixels only"
	case len(in.Filters) > 0:
		return "the frames are filtered"
	case in.Frames.Len() != info.Frames:
		return "only some of the frames were chosen"
	case isArchive && len(archive.Description().Originals) == 0:
		return info.Name + " could not restore it either"
	case len(info.Files) > jlx2.MaxOriginals:
		return fmt.Sprintf("it has more than %d files", jlx2.MaxOriginals)
	case isArchive || isPacked || info.Format == "seq" || isImages && info.Codec == "raw":
		return ""
	case len(info.Files) == 0:
		return "the frames were generated"
	}
	return "only uncompressed recordings can be rebuilt, not compressed images or video, nor frames split into fields"
}

// listOriginals fills in the files to watch, and those among them to restore.
func (c *conversion) listOriginals(output string) error {
	d, info := &c.description, c.Source.Info()
	var total int64
	for _, path := range info.Files {
		f, err := statInput(path)
		if err != nil {
			return err
		}
		c.files.list, total = append(c.files.list, f), total+f.size()
	}
	c.unrestorable = cmp.Or(c.unrestorable, c.WhyUnrestorable(c.codec()))
	if archive, ok := c.Source.(*jlx2.Reader); ok {
		if old := archive.Description(); c.unrestorable == "" {
			d.Originals, d.Companions, d.Packing = old.Originals, old.Companions, old.Packing
		}
		return nil
	}
	c.leftBehind = c.neighbourhood(output)
	names := relativeNames(info.Files)
	if _, second, found := clash(safePaths(names)); found && c.unrestorable == "" {
		c.unrestorable = "on some drives " + names[second] + " would have the name of another of its files"
	}
	if c.unrestorable != "" {
		return nil
	}
	for i, name := range names {
		d.Originals = append(d.Originals, jlx2.Original{Name: name, Size: c.files.list[i].size()})
	}
	if packed, ok := c.Source.(packing.Locator); ok {
		d.Packing = packed.Packing()
	}
	c.takeNeighbours(max(sideBytes, total/sideShare))
	return nil
}

// takeNeighbours adds the companions to the originals, and the other files of a folder
// as far as they fit in a number of bytes. The rest stay in leftBehind.
func (c *conversion) takeNeighbours(room int64) {
	d, n := &c.description, &c.leftBehind
	taken := make(map[string]bool, len(d.Originals))
	for _, original := range d.Originals {
		top, _, _ := strings.Cut(original.Name, "/")
		taken[strings.ToLower(safeName(top))] = true
	}
	take := func(path string, limit int64) (size int64, ok bool) {
		name := filepath.Base(path)
		key := strings.ToLower(safeName(name))
		f, err := readableInput(path)
		if err != nil || f.size() > limit || taken[key] || len(d.Originals) == jlx2.MaxOriginals {
			return 0, false
		}
		taken[key], c.files.list = true, append(c.files.list, f)
		d.Originals, d.Companions = append(d.Originals, jlx2.Original{Name: name, Size: f.size()}), d.Companions+1
		return f.size(), true
	}
	n.companions = slices.DeleteFunc(n.companions, func(path string) bool {
		_, ok := take(path, math.MaxInt64)
		return ok
	})
	n.others = slices.DeleteFunc(n.others, func(path string) bool {
		// Another series is a recording of its own.
		if HasExtension(path) || c.Source.Info().SeriesCount > 1 && holdings.Images.Has(path) {
			return false
		}
		size, ok := take(path, room)
		room -= size
		return ok
	})
}

func readableInput(path string) (inputFile, error) {
	opened, err := blockfile.Open(path)
	if err != nil {
		return inputFile{}, err
	}
	opened.Close()
	f, err := statInput(path)
	if err == nil && holdings.IsRecipe(path) {
		f.snapshot, err = os.ReadFile(path)
	}
	return f, err
}

// relativeNames returns the paths from the innermost folder that holds them all.
func relativeNames(paths []string) []string {
	names := allAbsolute(paths)
	var common string
	for i := range names {
		names[i] = filepath.ToSlash(names[i])
		if i == 0 {
			common = names[0][:strings.LastIndexByte(names[0], '/')+1]
		}
		for !strings.HasPrefix(names[i], common) {
			common = common[:strings.LastIndexByte(common[:len(common)-1], '/')+1]
		}
	}
	for i := range names {
		names[i] = names[i][len(common):]
	}
	return names
}

// placeOf returns where a source claims that a frame lies, if it does.
func placeOf(src frame.Source, index int) (packing.Place, error) {
	switch src := src.(type) {
	case packing.Scatterer:
		return src.Place(index)
	case packing.Locator:
		at, err := src.Extent(index)
		if err != nil || at.Size == 0 {
			return packing.Place{}, err
		}
		return packing.Place{Packing: src.Packing(), Pieces: []packing.Extent{at}}, nil
	}
	return packing.Place{}, nil
}

// beginScript starts a script, unless there is none or it is to be copied.
func (c *conversion) beginScript() {
	if c.makesScript() {
		c.script = c.sink.(*jlx2.Writer).NewScriptBuilder(&c.files)
	}
}

func (c *conversion) makesScript() bool {
	_, isArchive := c.Source.(*jlx2.Reader)
	return !isArchive && len(c.description.Originals) > 0
}

// tie links a stored frame to the files: by the script, or else as a suspect of the watch.
// It returns the frame's checksum.
func (c *conversion) tie(ctx context.Context, s *slot) (sum uint32, err error) {
	if c.script == nil {
		sum = sumOf(s.frame)
		last := c.Frames.Len() - 1
		if len(c.Filters) == 0 && (c.frames == 0 || c.frames == last/2 || c.frames == last) {
			c.watch.suspect(frameSum{s.index, sum})
		}
		return sum, nil
	}
	place, err := placeOf(c.Source, s.index)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", c.Source.Info().Name, err)
	}
	var used bool
	sum = c.hashed().ChecksumDuring(s.frame.Pix, func() { used, err = c.script.Frame(ctx, s.index, s.frame, place) })
	if used || err != nil {
		return sum, err
	}
	c.watch.suspect(frameSum{s.index, sum})
	if len(c.watch.suspects) > 1 || len(place.Pieces) == 0 {
		return sum, nil
	}
	// The likeliest reason is that the file was replaced, which is best found out now.
	if c.Reopen == nil {
		return sum, c.watch.changed()
	}
	return sum, c.watch.compareAfresh(ctx, c.description.Table != nil)
}

// hashed returns what the file's writer has noted as it hashed the originals.
func (c *conversion) hashed() *rehash.Notes {
	if w, ok := c.sink.(*jlx2.Writer); ok {
		return w.Hashed()
	}
	return new(rehash.Notes)
}

func (c *conversion) finishScript(ctx context.Context) error {
	if c.script != nil {
		return c.script.Finish(ctx)
	}
	if archive, ok := c.Source.(*jlx2.Reader); ok && len(c.description.Originals) > 0 {
		if err := c.sink.(*jlx2.Writer).CopyScript(ctx, archive); err != nil {
			return fmt.Errorf("%s: %w", c.Source.Info().Name, err)
		}
	}
	return nil
}
