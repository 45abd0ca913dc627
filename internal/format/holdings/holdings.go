// Package holdings says which recordings a folder holds. It goes by names alone, so
// that a thousand recordings on a slow drive cost one listing.
package holdings

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/natural"
)

// fewestFrames is how many images of one name it takes to be a recording beside others.
// Fewer are snapshots.
const fewestFrames = 8

// A Doubt is what only opening an entry can settle.
type Doubt int

// The doubts.
const (
	Certain Doubt = iota
	// Subfolder is a recording if it is one folder of images, or has one header.
	Subfolder
	// Stack is a TIFF, which is a recording if it has more than one frame.
	Stack
	// Unknown has an extension that says nothing.
	Unknown
	// Copy has the stem of another entry, and may be its archive or its exported clip.
	Copy
)

// An Entry is a recording, or may be one.
type Entry struct {
	// Path opens it: a file, a subfolder, or a glob of the folder's own images.
	Path string
	// Pixels is empty, or the .mraw of a header.
	Pixels string
	Doubt  Doubt
	// Original is the path of the entry that a Copy may be made from.
	Original string
}

// Absolute returns e with paths that mean the same from any folder.
func (e Entry) Absolute() Entry {
	for _, path := range []*string{&e.Path, &e.Pixels, &e.Original} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path, _ = filepath.Abs(*path)
		}
	}
	return e
}

// A Folder is what one holds.
type Folder struct {
	// IsOne says that the folder itself is a recording: images, a Photron header and its
	// pixels, or an Andor spool. IsStill says that it is a single image.
	IsOne, IsStill, IsSpool bool
	// Entries are in natural order.
	Entries []Entry
	// Strays says that its images are too few to stand for it, beside its recordings.
	Strays bool
	// Several says that it has two recordings or more, apart from copies, and no sequence of images.
	Several bool
	// Rivals are for a folder that IsOne: a TIFF of each pattern of names, if there are several.
	// They may be stacks of their own.
	Rivals []string
	// Apart says that each TIFF is listed by itself, even if they might be one sequence.
	Apart bool
	// Others are the paths of the files that are no recording, and go with none.
	Others []string
}

// A NotOneError is the failure of opening a folder that is not one recording.
type NotOneError struct {
	Folder Folder
	// Cause is nil, or what to say if it has no file that is named as a recording.
	Cause error
}

func (e *NotOneError) Error() string { return e.Unwrap().Error() }

func (e *NotOneError) Unwrap() error {
	if e.Cause != nil && !slices.ContainsFunc(e.Folder.Entries, func(e Entry) bool { return e.Doubt == Certain }) {
		return e.Cause
	}
	return fmt.Errorf("%w: this folder holds recordings, and is not itself one; give one of them", frame.ErrUnsupported)
}

// Read lists a folder.
func Read(dir string) (Folder, error) { return read(dir, false) }

// ReadApart lists a folder in which each TIFF stack is a recording of its own.
func ReadApart(dir string) (Folder, error) { return read(dir, true) }

func read(dir string, apart bool) (Folder, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return Folder{}, err
	}
	var files, folders []string
	for _, entry := range entries {
		if entry.IsDir() || entry.Type()&fs.ModeSymlink != 0 && filepath.Ext(entry.Name()) == "" && isFolder(filepath.Join(dir, entry.Name())) {
			folders = append(folders, entry.Name())
		} else {
			files = append(files, entry.Name())
		}
	}
	return sortNames(files, folders).folder(dir, apart), nil
}

func isFolder(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && stat.IsDir()
}

// Of sorts the names of a folder's files and subfolders.
func Of(dir string, files, folders []string) Folder {
	return sortNames(files, folders).folder(dir, false)
}

func (n names) folder(dir string, apart bool) Folder {
	if n.isSpool {
		return Folder{IsOne: true, IsSpool: true, Entries: []Entry{{Path: dir}}}
	}
	frames := n.images
	switch {
	case apart:
		frames = longestRun(slices.DeleteFunc(slices.Clone(n.images), tiffs.Has))
	// Most folders are only images, and need no more thought.
	case len(n.recordings) > 0:
		frames = longestRun(n.images)
	}
	if !apart && n.areOneSequence(frames) {
		return Folder{IsOne: true, IsStill: len(n.images) == 1 && len(n.recordings) == 0, Entries: []Entry{{Path: dir}}, Rivals: rivals(dir, n.images)}
	}
	f := Folder{Apart: apart, IsOne: !apart && len(n.recordings) == 1 && n.hasHeader(n.recordings[0]) && len(n.folders) < 2}
	isSequence := len(frames) >= fewestFrames
	// Beside one recording, a few numbered images or a stack open, and tell of it.
	mayOpen := len(n.recordings) == 1 && (len(frames) > 1 || tiffs.Count(n.images)+tiffs.Count(n.previews)+tiffs.Count(n.recordings) > 0 && !n.isOriginal(n.recordings[0]))
	f.Strays = len(n.images)+len(n.previews) > 0 && len(n.recordings) > 0 && !isSequence && !mayOpen

	add := func(doubt Doubt, names ...string) {
		for _, name := range names {
			entry := Entry{Path: filepath.Join(dir, name), Doubt: doubt}
			if mraw := n.mraws[plainStem(name)]; mraw != "" && Headers.Has(name) {
				entry.Pixels = filepath.Join(dir, mraw)
			}
			f.Entries = append(f.Entries, entry)
		}
	}
	add(Certain, n.recordings...)
	add(Subfolder, n.folders...)
	add(Unknown, n.unknown...)
	others := n.notes
	if isSequence {
		extension := filepath.Ext(frames[0])
		add(Certain, "*"+extension)
		n.images = slices.DeleteFunc(n.images, func(name string) bool { return filepath.Ext(name) == extension })
	}
	for _, name := range slices.Concat(n.images, n.previews) {
		if tiffs.Has(name) {
			add(Stack, name)
		} else {
			others = append(others, name)
		}
	}
	slices.SortFunc(others, natural.Compare)
	for _, name := range others {
		f.Others = append(f.Others, filepath.Join(dir, name))
	}
	slices.SortFunc(f.Entries, func(a, b Entry) int {
		return cmp.Or(natural.Compare(Stem(a.Path), Stem(b.Path)), natural.Compare(a.Path, b.Path))
	})
	findCopies(f.Entries)
	f.Several = !isSequence && len(slices.DeleteFunc(slices.Clone(f.Entries), func(e Entry) bool { return e.Doubt != Certain })) > 1
	return f
}

// findCopies doubts each archive and video that has the stem of something earlier in
// the order of making: the camera's file, its archive, a clip.
func findCopies(entries []Entry) {
	age := func(e Entry) int {
		switch {
		case Archives.Has(e.Path):
			return 1
		case strings.EqualFold(filepath.Ext(e.Path), ".mp4"):
			return 2
		}
		return 0
	}
	key := func(e Entry) string {
		if e.Doubt == Subfolder {
			return strings.ToLower(e.Path)
		}
		return plainStem(e.Path)
	}
	originals := make(map[string]Entry)
	for _, e := range entries {
		if first, found := originals[key(e)]; e.Doubt != Unknown && (!found || age(e) < age(first)) {
			originals[key(e)] = e
		}
	}
	for i, e := range entries {
		if original := originals[key(e)]; e.Doubt == Certain && age(e) > age(original) {
			entries[i].Doubt, entries[i].Original = Copy, original.Path
		}
	}
}
