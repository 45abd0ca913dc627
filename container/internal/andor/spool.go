package andor

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/packing"
)

// A spool is the pages of a folder: files of equally many frames, of which some may be missing.
type spool struct {
	strided.Frames
	perFile int
}

func (s spool) File(index int) int { return index / s.perFile }

func (s spool) Picture(f *storage.File, index int) (*picture.Picture, error) {
	return s.Frames.Picture(f, index%s.perFile)
}

// OpenSpool reads the spool among the named files of dir.
func OpenSpool(ctx context.Context, dir string, names []string) (frame.Source, error) {
	files := holdings.SpoolOf(names)
	switch {
	case len(files.Parts) == 0:
		return nil, storage.Damaged("this Andor spool has no frames: its files such as 0000000000spool.dat belong in the same folder")
	case files.Settings == "":
		return nil, storage.Damaged("this Andor spool lacks acquisitionmetadata.ini, which has the size of its pictures; put it in the same folder")
	}
	s, err := readPart(dir, files.Settings, readSettings)
	if err != nil {
		return nil, err
	}
	stack := &picture.Stack{Facts: &storage.Facts{Info: frame.Info{Format: "spool", Layout: s.Layout}}, Pages: s}
	var h *header
	var stamps []picture.Stamp
	if files.Header == "" {
		stack.Warn("the spool's .sifx is missing, so its rate and number of frames are unknown")
	} else {
		h, err = readPart(dir, files.Header, func(f *storage.File) (*header, error) {
			h, err := readHeader(ctx, f)
			if err == nil {
				stamps = h.stamps(f)
			}
			return h, err
		})
	}
	if err != nil {
		stack.Fault("the rate and number of frames are unknown, because of %v", err)
	}
	stated := 0
	if h != nil {
		stated = h.frames
		h.describe(stack)
		strided.NoteBinning(stack.Facts, h.tracks[0].across, h.tracks[0].down)
	}
	if err := s.count(stack, dir, files.Parts, stated); err != nil {
		return nil, err
	}
	for i := 0; i < stack.Frames && stamps != nil; i++ {
		stack.Stamps = append(stack.Stamps, stamps[stack.Numbers.At(i)])
	}
	for _, name := range []string{files.Settings, files.Header} {
		if name != "" {
			stack.Files = append(stack.Files, filepath.Join(dir, name))
		}
	}
	stack.StoredBytes, stack.MayEstimate = sizeOf(stack.Files), true
	src, err := picture.Open(ctx, stack, nil, false)
	if err != nil {
		return nil, err
	}
	return src, nil
}

func readPart[T *header | spool](dir, name string, read func(*storage.File) (T, error)) (part T, err error) {
	f, err := storage.Open(filepath.Join(dir, name))
	if err == nil {
		defer f.Close()
		part, err = read(f)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", printable.Line(name), err)
	}
	return part, err
}

// count gives a stack its files, and the numbers of their frames. Stated is zero if unknown.
func (s spool) count(stack *picture.Stack, dir string, parts []holdings.SpoolPart, stated int) error {
	if stated > 0 {
		within := slices.DeleteFunc(slices.Clone(parts), func(p holdings.SpoolPart) bool { return p.Number > int64((stated-1)/s.perFile) })
		if surplus := len(parts) - len(within); surplus > 0 {
			stack.Omit(fmt.Sprintf("%s after the %d frames that the header counts", units.Count(surplus, "file"), stated), "")
		}
		parts = within
	}
	// Only the last file with a whole frame may be short. A cut one before it fails where it is cut.
	var inLast int64
	for ; len(parts) > 0; parts = parts[:len(parts)-1] {
		last := parts[len(parts)-1]
		stat, err := os.Stat(filepath.Join(dir, last.Name))
		if err != nil {
			return fmt.Errorf("%s: %w", printable.Line(last.Name), blockfile.Cause(err))
		}
		inLast = min(int64(s.perFile), (stat.Size()+s.Stride-int64(s.Size()))/s.Stride)
		if stated > 0 {
			inLast = min(inLast, int64(stated)-last.Number*int64(s.perFile))
		}
		if inLast > 0 {
			break
		}
	}
	held := int64(max(len(parts)-1, 0))*int64(s.perFile) + inLast
	if held > maxSpooled {
		return storage.Unsupported("%d frames are more than the limit of %d", held, maxSpooled)
	}
	if err := stack.Count(held, held); err != nil {
		return err
	}
	if stack.Frames < stated {
		stack.Fault("the spool is cut short: it holds %d of its %d frames", stack.Frames, stated)
	}
	for _, p := range parts {
		stack.Files = append(stack.Files, filepath.Join(dir, p.Name))
	}
	for i := range stack.Frames {
		stack.Numbers.Add(parts[i/s.perFile].Number*int64(s.perFile) + int64(i%s.perFile))
	}
	if missing := int(parts[len(parts)-1].Number) + 1 - len(parts); missing > 0 {
		stack.Fault("the spool lacks %s before its last one; the frames after a gap keep their numbers and times", units.Count(missing, "file"))
	}
	return nil
}

// maxSpooled bounds the time that numbering the frames takes.
const maxSpooled = 1 << 26

// sizeOf returns that of some files, or zero if they are too many to ask.
func sizeOf(paths []string) (total int64) {
	const most = 20000
	for i := 0; i < len(paths) && len(paths) <= most; i++ {
		if stat, err := os.Stat(paths[i]); err == nil {
			total += stat.Size()
		}
	}
	return total
}

// readSettings reads acquisitionmetadata.ini.
func readSettings(f *storage.File) (s spool, err error) {
	const maxSize, maxPerFile = 1 << 16, 1 << 24
	text, err := f.Head(maxSize)
	if err != nil {
		return s, err
	}
	values := make(map[string]string)
	for line := range strings.Lines(string(text)) {
		name, value, _ := strings.Cut(line, "=")
		values[strings.Trim(name, "\ufeff \t")] = strings.TrimSpace(value)
	}
	for _, name := range []string{"AOIWidth", "AOIHeight", "AOIStride", "PixelEncoding", "ImageSizeBytes"} {
		if values[name] == "" {
			return s, storage.Damaged("it does not give %s; copy it again", name)
		}
	}
	value := func(name string) int { return integer([]byte(values[name])) }
	s.Form = strided.Samples(value("AOIWidth"), value("AOIHeight"), 16)
	switch encoding := values["PixelEncoding"]; encoding {
	case "Mono16":
	case "Mono12":
		s.Bits = 12
	case "Mono12Packed":
		s.Bits, s.Packing = 12, packing.Mono12Packed.Packing()
	case "Mono32":
		s.Type = picture.Uint32
	default:
		return s, storage.Unsupported("its pixels are %q; record them as Mono16, Mono12, Mono12Packed or Mono32", storage.Brief(encoding))
	}
	s.Packing.Stride, s.Stride, s.perFile = value("AOIStride"), int64(value("ImageSizeBytes")), cmp.Or(value("ImagesPerFile"), 1)
	if err := s.Validate(); err != nil {
		return s, err
	}
	if s.Stride < int64(s.Size()) || s.perFile < 1 || s.perFile > maxPerFile {
		return s, storage.Damaged("%d pictures of %v, each in %d bytes, cannot be in one file", s.perFile, s.Layout, s.Stride)
	}
	return s, nil
}
