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

// names are those of a folder by kind, without hidden files and companions.
type names struct {
	recordings, images, folders, unknown, notes []string
	// previews are the images that have a recording's own name.
	previews []string
	// headers and mraws have the name of each, by its plain stem.
	headers, mraws map[string]string
	isSpool        bool
}

func plainStem(name string) string { return strings.ToLower(Stem(name)) }

func (n names) hasHeader(name string) bool { return n.headers[plainStem(name)] != "" }

func sortNames(files, folders []string) names {
	n := names{headers: map[string]string{}, mraws: map[string]string{}, folders: slices.DeleteFunc(slices.Sorted(slices.Values(folders)), isHidden)}
	var images, rest []string
	for _, name := range files {
		switch {
		case isHidden(name):
		case Images.Has(name):
			images = append(images, name)
		case IsRecipe(name):
		default:
			rest = append(rest, name)
			if Headers.Has(name) {
				n.headers[plainStem(name)] = name
			} else if IsMRAW(name) {
				n.mraws[plainStem(name)] = name
			}
		}
	}
	// Beside other recordings, a spool is opened by its header.
	if spool := SpoolOf(rest); len(spool.Parts) > 0 || spool.Header != "" && len(images) == 0 {
		rest = slices.DeleteFunc(rest, IsOfSpool)
		n.isSpool = cameraFiles.Count(rest) == 0
		n.recordings = append(n.recordings, spool.entry())
	}
	// Only a header owns images, and there may be 100,000 of them.
	if len(n.headers) > 0 {
		images, rest = nil, append(rest, images...)
	}
	// A header and a .mraw that are alone belong together, even if one was renamed.
	isOnlyPair := len(n.headers) == 1 && len(n.mraws) == 1
	stems := make(map[string]bool)
	for _, name := range WithoutCompanions(append(rest, n.folders...)) {
		switch _, isSubfolder := slices.BinarySearch(n.folders, name); {
		case isSubfolder, isOnlyPair && IsMRAW(name) && !n.hasHeader(name):
		case Headers.Has(name), cameraFiles.Has(name), videos.Has(name), Archives.Has(name), unread.Has(name), tiffs.Has(name) && n.hasHeader(name):
			n.recordings = append(n.recordings, name)
			stems[plainStem(name)], stems[strings.ToLower(name)] = true, true
		case Images.Has(name):
			images = append(images, name)
		case Notes.Has(name):
			n.notes = append(n.notes, name)
		default:
			n.unknown = append(n.unknown, name)
		}
	}
	for _, name := range images {
		if len(stems) > 0 && stems[plainStem(name)] {
			n.previews = append(n.previews, name)
		} else {
			n.images = append(n.images, name)
		}
	}
	return n
}

func (n names) isOriginal(name string) bool { return cameraFiles.Has(name) || len(n.mraws) > 0 }

// areOneSequence reports whether the images stand for the whole folder.
func (n names) areOneSequence(frames []string) bool {
	switch len(n.recordings) {
	case 0:
		// A picture or two beside subfolders do not.
		return len(n.images) >= fewestFrames || len(n.folders) < 2 && len(n.images) > len(n.folders)
	case 1:
		// A video or an archive may be made from a few images, but a camera's file is not.
		return len(frames) >= fewestFrames || len(frames) > 1 && !n.isOriginal(n.recordings[0])
	}
	return false
}

// patternOf is the same for names that differ only in their numbers.
func patternOf(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r >= '0' && r <= '9' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// longestRun returns the most images of one pattern.
func longestRun(images []string) (longest []string) {
	runs := make(map[string][]string)
	for _, name := range images {
		pattern := patternOf(name)
		runs[pattern] = append(runs[pattern], name)
		if len(runs[pattern]) > len(longest) {
			longest = runs[pattern]
		}
	}
	return longest
}

func rivals(dir string, images []string) (paths []string) {
	// More images than this are frames, and not a day's stacks.
	const mostImages, mostRivals = 2000, 16
	if len(images) > mostImages {
		return nil
	}
	seen := make(map[string]bool)
	for _, name := range images {
		if pattern := patternOf(name); tiffs.Has(name) && !seen[pattern] && len(paths) < mostRivals {
			seen[pattern] = true
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	if len(paths) < 2 {
		return nil
	}
	return paths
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
