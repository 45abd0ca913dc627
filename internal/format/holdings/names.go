package holdings

import (
	"path/filepath"
	"slices"
	"strings"
)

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
