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
	".tif": "tiff", ".tiff": "tiff", ".png": "png", ".bmp": "bmp", ".dib": "bmp",
	".jpg": "jpeg", ".jpeg": "jpeg", ".pgm": "pgm", ".ppm": "pgm", ".pnm": "pgm",
}

func (n name) kind() string { return kinds[strings.ToLower(extension(n.path))] }

// choose returns the frames among names, in order, and the other images.
//
// Opening every file of a large folder would be slow, so the commonest image
// extension is believed, and other files are judged by their content.
func choose(ctx context.Context, dir string, names []name) (frames, others []name) {
	parse(names)
	kind := commonestKind(names)
	shapes, stems := make(map[string]bool), make(map[string]bool, len(names))
	var rest []name
	frames = names[:0]
	for _, n := range names {
		if kind != "" && n.kind() == kind {
			frames, shapes[n.shape], stems[n.stem] = append(frames, n), true, true
		} else {
			rest = append(rest, n)
		}
	}
	believed := slices.ContainsFunc(frames, isNumbered)
	for _, n := range rest {
		fits := !believed || shapes[n.shape] && !stems[n.stem]
		if fits && ctx.Err() == nil && isImage(filepath.Join(dir, n.path)) {
			frames = append(frames, n)
		} else if n.kind() != "" {
			others = append(others, n)
		}
	}
	frames, unnumbered := dropUnnumbered(frames)
	sortNames(frames)
	return frames, append(others, unnumbered...)
}

func commonestKind(names []name) (best string) {
	counts := make(map[string]int)
	for _, n := range names {
		if kind := n.kind(); kind != "" {
			counts[kind]++
			if counts[kind] > counts[best] {
				best = kind
			}
		}
	}
	return best
}

func isNumbered(n name) bool { return len(n.numbers) > 0 }

// dropUnnumbered sets apart the likes of "mask.tif" among numbered frames.
func dropUnnumbered(names []name) (frames, others []name) {
	for _, n := range names {
		if !isNumbered(n) {
			others = append(others, n)
		}
	}
	if numbered := len(names) - len(others); numbered < max(2, len(others)) {
		return names, nil
	}
	return slices.DeleteFunc(names, func(n name) bool { return !isNumbered(n) }), others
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
