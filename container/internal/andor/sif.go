// Package andor reads the .sif files of Andor's cameras, and the folders that they spool to.
package andor

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

// Recognise reports whether head is the start of a .sif or .sifx.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) }

// Open reads a .sif. Tracks of one width are the rows of one picture; otherwise each is a series.
func Open(ctx context.Context, f *storage.File, series int) (frame.Source, error) {
	h, err := readHeader(ctx, f)
	if err != nil {
		return nil, err
	}
	tracks := joined(h.tracks)
	if err := storage.CheckSeries(series, len(tracks)); err != nil {
		return nil, err
	}
	chosen := tracks[series]
	frames := strided.Frames{Form: strided.Values(chosen.width, chosen.height, picture.Float32), Start: h.end + length(tracks[:series]), Stride: length(tracks)}
	stack := &picture.Stack{Facts: f.Facts("sif"), Pages: frames, MayEstimate: true}
	stack.Choice = picture.Choice{Index: series, Count: len(tracks), Kind: "tracks", Name: fmt.Sprint("track ", series+1)}
	if err := frames.Count(f, stack.Facts, int64(h.frames), 0); err != nil {
		return nil, err
	}
	h.describe(stack)
	stack.NoteIf(len(tracks) < len(h.tracks), "Tracks", "%d, one below the other", len(h.tracks))
	strided.NoteBinning(stack.Facts, chosen.across, chosen.down)
	if stamps := h.stamps(f); stamps != nil {
		stack.Stamps = stamps[:stack.Frames]
	}
	if stack.Frames == h.frames {
		omitOtherSignals(f, stack.Facts, h.end+int64(h.frames)*frames.Stride)
	}
	src, err := picture.Open(ctx, stack, f, false)
	if err != nil {
		return nil, err
	}
	return src, nil
}

func joined(tracks []track) []track {
	first := tracks[0]
	if len(tracks) == 1 || slices.ContainsFunc(tracks, func(t track) bool { return t.width != first.width }) {
		return tracks
	}
	// The gaps between tracks are not kept, so the picture has no true shape.
	all := track{width: first.width}
	for _, t := range tracks {
		all.height += t.height
	}
	return []track{all}
}

func length(tracks []track) (bytes int64) {
	for _, t := range tracks {
		bytes += int64(t.width) * int64(t.height) * int64(picture.Float32.Size())
	}
	return bytes
}

// omitOtherSignals reads the lines after the values, each of which says if another picture follows.
func omitOtherSignals(f *storage.File, info *storage.Facts, offset int64) {
	for _, name := range []string{"reference", "background", "live", "source"} {
		line, _ := f.Bytes(nil, offset, 2)
		if string(line) == "1\n" {
			info.Omit("the "+name+" picture that follows the frames", "")
		}
		if string(line) != "0\n" {
			return
		}
		offset += 2
	}
}
