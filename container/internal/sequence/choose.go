package sequence

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/container/internal/still"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
)

// kinds maps the extensions of images to their formats.
var kinds = map[string]string{
	".tif": "tiff", ".tiff": "tiff", ".btf": "tiff", ".tf8": "tiff", ".stk": "tiff", ".dng": "dng", ".png": "png", ".apng": "png",
	".bmp": "bmp", ".dib": "bmp", ".jpg": "jpeg", ".jpeg": "jpeg", ".pgm": "pgm", ".ppm": "pgm", ".pnm": "pgm",
	".b16": "b16", ".im7": "im7",
}

// foreign are the extensions of other files that hold a camera's pictures.
var foreign = strings.Fields(`.cine .mraw .seq .ser .avi .ptw .fmf .imx .ims .dcimg .his .spe .sif .fits .fit .nd2 .czi .lif
	.gif .webp .jp2 .jls .jxl .heic .exr .tga .pbm .pfm .cr2 .cr3 .nef .arw`)

func (n name) extension() string { return strings.ToLower(extension(n.path)) }

func (n name) kind() string { return kinds[n.extension()] }

// choose returns the images among names that may be frames, in order, and the
// other files of pictures.
//
// Opening every file of a large folder would be slow, so the commonest image
// extension is believed, and other files are judged by their content.
func choose(ctx context.Context, dir string, names []name) (frames []name, others group) {
	kind := commonestKind(names)
	frames = make([]name, 0, len(names))
	var rest []name
	for _, n := range names {
		if kind != "" && n.kind() == kind {
			frames = append(frames, n)
		} else {
			rest = append(rest, n)
		}
	}
	fits := fitsAmong(frames, len(rest) > 0)
	for i, n := range rest {
		if fits(n) && ctx.Err() == nil && isImage(filepath.Join(dir, n.path)) {
			frames = append(frames, n)
		} else if n.kind() != "" || slices.Contains(foreign, n.extension()) {
			others = append(others, &rest[i])
		}
	}
	parse(frames)
	slices.SortFunc(others, func(a, b *name) int { return strings.Compare(a.path, b.path) })
	return frames, others
}

// fitsAmong returns a test of whether a name fills a place among those of the
// frames. It is costly to make, and only made if needed.
func fitsAmong(frames []name, needed bool) func(name) bool {
	words := func(n name) string {
		return strings.Map(func(r rune) rune {
			if r == '-' || r >= '0' && r <= '9' {
				return -1
			}
			return r
		}, n.stem)
	}
	patterns, stems := make(map[string]bool), make(map[string]bool)
	believed := false
	for i := 0; needed && i < len(frames); i++ {
		pattern := words(frames[i])
		patterns[pattern], stems[frames[i].stem], believed = true, true, believed || pattern != frames[i].stem
	}
	return func(n name) bool { return !stems[n.stem] && (!believed || patterns[words(n)] && words(n) != n.stem) }
}

// commonestKind prefers any other to JPEG, in which previews are saved beside the frames.
func commonestKind(names []name) (best string) {
	counts := make(map[string]int)
	for _, n := range names {
		counts[n.kind()]++
	}
	for _, kind := range []string{"b16", "im7", "dng", "tiff", "pgm", "png", "bmp", "jpeg"} {
		if counts[kind] > 0 && (best == "" || counts[kind] > counts[best]) {
			best = kind
		}
	}
	return best
}

func isImage(path string) bool {
	f, err := storage.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, _ := f.Head(still.HeadSize)
	return tiff.Recognise(head) || still.Recognise(head)
}

// isHidden covers the resource forks of macOS, and exports that are unfinished.
func isHidden(path string) bool { return strings.HasPrefix(filepath.Base(path), ".") }
