package archive

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"example.org/jlx/codec"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/packing"
)

// originals write the script of a conversion. Their zero value writes none.
type originals struct {
	// Either the script is copied from an archive,
	archive *jlx2.Reader
	// or it is made from files, in which packed, if not nil, locates the frames.
	files  []blockfile.File
	stats  []os.FileInfo
	packed packing.Locator

	writer        *jlx2.Writer
	scriptBuilder *jlx2.ScriptBuilder
}

// WhyUnrestorable returns the reason why converting with a codec would not let
// the originals be restored, or nothing if it would.
func (in Input) WhyUnrestorable(name codec.Name) string {
	info := in.Source.Info()
	archive, isArchive := in.Source.(*jlx2.Reader)
	_, isPacked := in.Source.(packing.Locator)
	switch {
	case name == codec.JLX:
		return "a JLX1 file holds pixels only"
	case len(in.Filters) > 0:
		return "the frames are filtered"
	case in.Frames.Len() != info.Frames:
		return "only some of the frames were chosen"
	case isArchive && len(archive.Description().Originals) == 0:
		return info.Name + " could not restore it either"
	case isArchive || isPacked || info.Format == "seq":
		return ""
	case len(info.Files) == 0:
		return "the frames were generated"
	}
	return "only uncompressed recordings can be rebuilt, not images or video (the frames are exact)"
}

// findOriginals opens the files that can be restored, and lists them in the description.
func (c *conversion) findOriginals() (*originals, error) {
	o, d := new(originals), &c.description
	c.unrestorable = cmp.Or(c.unrestorable, c.WhyUnrestorable(c.codec()))
	if c.unrestorable != "" {
		return o, nil
	}
	if archive, ok := c.Source.(*jlx2.Reader); ok {
		o.archive, d.Originals, d.Packing = archive, archive.Description().Originals, archive.Description().Packing
		return o, nil
	}
	o.packed, _ = c.Source.(packing.Locator)
	if o.packed != nil {
		d.Packing = o.packed.Packing()
	}
	for _, path := range c.Source.Info().Files {
		size, err := o.open(path)
		if err != nil {
			o.close()
			return nil, err
		}
		d.Originals = append(d.Originals, jlx2.Original{Name: filepath.Base(path), Size: size})
	}
	return o, o.stillAsOpened(c.Source.Info().StoredBytes)
}

func (o *originals) open(path string) (size int64, err error) {
	f, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	stat, err := f.Stat()
	if err != nil {
		f.Close()
		return 0, err
	}
	o.files, o.stats = append(o.files, blockfile.File{ReaderAt: f, Path: path, Size: stat.Size()}), append(o.stats, stat)
	return stat.Size(), nil
}

// stillAsOpened refuses files whose size is no longer the one that their
// frames were counted from.
func (o *originals) stillAsOpened(size int64) error {
	var now int64
	for _, f := range o.files {
		now += f.Size
	}
	if size != 0 && now != size {
		o.close()
		return changedError(o.files[len(o.files)-1].Path)
	}
	return nil
}

// unchanged fails if a file is no longer what was stored.
func (o *originals) unchanged() error {
	for i, then := range o.stats {
		now, err := os.Stat(o.files[i].Path)
		if err == nil && (now.Size() != then.Size() || !now.ModTime().Equal(then.ModTime())) {
			return changedError(o.files[i].Path)
		}
	}
	return nil
}

func changedError(path string) error {
	return fmt.Errorf("%s has changed since it was opened: convert it again when nothing is writing to it", path)
}

func (o *originals) close() {
	for _, f := range o.files {
		f.Close()
	}
}

func (o *originals) begin(s sink) {
	o.writer, _ = s.(*jlx2.Writer)
	if o.files != nil {
		o.scriptBuilder = o.writer.NewScriptBuilder(o.files)
	}
}

func (o *originals) frame(ctx context.Context, s *slot) error {
	if o.packed == nil {
		return nil
	}
	at, err := o.packed.Extent(s.index)
	if err != nil {
		return fmt.Errorf("%s: %w", o.files[0].Path, err)
	}
	return o.scriptBuilder.Frame(ctx, s.index, s.frame, at)
}

func (o *originals) finish(ctx context.Context) error {
	switch {
	case o.archive != nil:
		return o.writer.CopyScript(ctx, o.archive)
	case o.scriptBuilder != nil:
		return o.scriptBuilder.Finish(ctx)
	}
	return nil
}
