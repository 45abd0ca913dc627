package sequence

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"sync"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/internal/format/frametag"
)

// tagReaders is the number of files read at once, to hide a drive's delays.
const tagReaders = 8

const notOneExport = "%s does not belong to the same export as the other images, so their frame numbers and times are not used"

type taggedFile struct {
	path string
	tag  frametag.Tag
	ok   bool
}

func (t *taggedFile) read(buf []byte) {
	f, err := storage.Open(t.path)
	if err != nil {
		return
	}
	defer f.Close()
	head, _ := f.Bytes(buf, 0, int(min(f.Size, frametag.MaxSize)))
	if tiff.Recognise(head) {
		t.tag, t.ok = tiff.ExportTag(f)
		return
	}
	t.tag, t.ok = frametag.FromPNG(head)
	if !t.ok {
		t.tag, t.ok = frametag.FromJPEG(head)
	}
}

// orderByTags returns the timeline of files that were exported with their
// numbers and times, and puts the files in that order. For others it is nil.
func orderByTags(ctx context.Context, info *storage.Facts) *picture.Tags {
	first := taggedFile{path: info.Files[0]}
	first.read(nil)
	if !first.ok {
		return nil
	}
	files := readTags(ctx, info.Files)
	slices.SortStableFunc(files, func(a, b *taggedFile) int { return cmp.Compare(a.tag.Number, b.tag.Number) })
	tags := new(picture.Tags)
	for _, f := range files {
		if !f.ok || !tags.Add(f.tag) {
			info.Warn(notOneExport, filepath.Base(f.path))
			return nil
		}
	}
	for i, f := range files {
		info.Files[i] = f.path
	}
	return tags
}

func readTags(ctx context.Context, paths []string) []*taggedFile {
	files := make([]*taggedFile, len(paths))
	var readers sync.WaitGroup
	for reader := range tagReaders {
		readers.Go(func() {
			buf := make([]byte, frametag.MaxSize)
			for i := reader; i < len(files); i += tagReaders {
				files[i] = (&taggedFile{path: paths[i]})
				if ctx.Err() == nil {
					files[i].read(buf)
				}
			}
		})
	}
	readers.Wait()
	return files
}
