package input

import (
	"context"
	"errors"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/identity"
)

// ReadFolder is [holdings.Read], but takes TIFF stacks apart if the folder's sequence would leave some out,
// and no series is chosen.
func ReadFolder(ctx context.Context, dir string, o Options) (holdings.Folder, error) {
	held, err := holdings.Read(dir)
	if err != nil || o.Series > 0 {
		return held, err
	}
	stacks := slices.DeleteFunc(slices.Clone(held.Rivals), func(path string) bool {
		return !IsRecording(ctx, holdings.Entry{Path: path, Doubt: holdings.Stack}, o)
	})
	if len(stacks) < 2 || joinsAll(ctx, dir, stacks, o) {
		return held, nil
	}
	return holdings.ReadApart(dir)
}

func joinsAll(ctx context.Context, dir string, paths []string, o Options) bool {
	src, err := Open(ctx, dir, o)
	if err != nil {
		return false
	}
	defer src.Close()
	return !slices.ContainsFunc(paths, func(path string) bool { return !slices.Contains(src.Info().Files, path) })
}

// Settle opens the entries that are in doubt, and moves those that are no recordings
// of their own to the others.
func Settle(ctx context.Context, held holdings.Folder, o Options) holdings.Folder {
	held.Entries = slices.DeleteFunc(slices.Clone(held.Entries), func(e holdings.Entry) bool {
		if IsRecording(ctx, e, o) {
			return false
		}
		held.Others = append(slices.Clip(held.Others), e.Path)
		return true
	})
	return held
}

// IsRecording settles an entry's doubt. A damaged recording is one, so that the user
// learns of it.
func IsRecording(ctx context.Context, e holdings.Entry, o Options) bool {
	switch e.Doubt {
	case holdings.Certain:
		return true
	case holdings.Subfolder:
		inside, err := ReadFolder(ctx, e.Path, o)
		return err == nil && inside.IsOne && !inside.IsStill
	}
	src, err := Open(ctx, e.Path, o)
	if err != nil {
		return e.Doubt != holdings.Unknown || errors.Is(err, frame.ErrDamaged)
	}
	defer src.Close()
	if e.Doubt == holdings.Copy {
		return !isExportedClip(src.Info()) && !hasFramesOf(ctx, src, e.Original, o)
	}
	return src.Info().Frames > 1
}

func isExportedClip(info *frame.Info) bool {
	return slices.ContainsFunc(info.Metadata, func(f frame.Field) bool { return f.Value == ffmpeg.ClipComment })
}

func hasFramesOf(ctx context.Context, src frame.Source, path string, o Options) bool {
	original, err := Open(ctx, path, o)
	if err != nil {
		return false
	}
	defer original.Close()
	own, other := identity.Of(src), identity.Of(original)
	if own.Shape != other.Shape {
		return false
	}
	content, err := other.Content(ctx)
	if err != nil {
		return false
	}
	same, _ := own.Has(ctx, content)
	return same
}

// Expand replaces each folder that holds recordings, and is not itself one, by those
// recordings: all but the skipped kinds, and the folder out that is to be written.
// LeftOut has the other files in those folders.
func Expand(ctx context.Context, names []string, out string, skipped holdings.Extensions, o Options) (expanded, leftOut []string) {
	for _, name := range names {
		held, err := ReadFolder(ctx, name, o)
		if err != nil || held.IsOne {
			expanded = append(expanded, name)
			continue
		}
		held.Entries = slices.DeleteFunc(held.Entries, func(e holdings.Entry) bool {
			return skipped.Has(e.Path) || Absolute(e.Path) == Absolute(out)
		})
		held = Settle(ctx, held, o)
		if len(held.Entries) == 0 {
			// Opening it says why there is nothing to do.
			expanded = append(expanded, name)
			continue
		}
		for _, entry := range held.Entries {
			expanded = append(expanded, entry.Path)
		}
		leftOut = append(leftOut, held.Others...)
	}
	return expanded, leftOut
}

// DescribeLeftOut names what Expand left out.
func DescribeLeftOut(paths []string) string {
	return "left out, since they are not recordings of their own: " + printable.BriefList(paths)
}
