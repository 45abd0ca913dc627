package export

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/internal/format/frametag"
	"example.org/jlx/internal/imaging/generate"
)

// SuggestName returns a name that is free in folder, and says what the job
// writes. The Target need only have its Format.
func (j *Job) SuggestName(folder string) string {
	info := j.Stream.Info()
	name, extension := stem(info.Name), "."+string(j.Target.Format)
	switch {
	case j.ContactSheet != nil:
		name += "_strip"
	case j.Strobe != nil:
		name += "_strobe"
	case j.Blend != "":
		name += "_" + string(j.Blend)
	case j.Range.Len() == 1:
		name += fmt.Sprintf("_frame_%d", info.Number(j.Range.First))
	case j.Target.holdsOnePicture():
		name, extension = name+"_"+string(j.Target.Format), ""
	}
	switch {
	case j.Comparison != nil:
		name += "_compared"
	case j.ContactSheet != nil || j.Strobe != nil || j.Target.Format.IsForLooking():
	case j.Displayed:
		name += "_displayed"
	default:
		name += "_data"
	}
	free := name + extension
	for n := 2; ; n++ {
		if _, err := os.Lstat(filepath.Join(folder, free)); err != nil {
			return free
		}
		free = fmt.Sprintf("%s_%d%s", name, n, extension)
	}
}

// stem leaves of a recording's name what is safe in a file's name on any system.
func stem(name string) string {
	name = strings.TrimPrefix(name, generate.Prefix)
	name, _, _ = strings.Cut(strings.TrimSuffix(name, filepath.Ext(name)), ",size=")
	name = strings.Trim(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`<>:"/\|?*[]%`, r) {
			return '_'
		}
		return r
	}, name), "_. ")
	if name == "" {
		return "export"
	}
	return name
}

// Aim sets the Target for a path typed into a form, where the Format has been
// chosen already. Many pictures go into a folder, or are numbered after the name.
func (j *Job) Aim(path string) {
	format, typed := j.Target.Format, FormatOf(path)
	many := j.Range.Len() > 1 && !j.isComposite() && j.Target.holdsOnePicture()
	folder, base := filepath.Split(path)
	pattern, numbered := frametag.ParsePattern(base)
	switch {
	case format.HoldsOnePicture() && base == "" || many && typed == "":
		j.Target = Target{Format: format, Path: filepath.Clean(path), Sequence: true}
	case typed == "":
		j.Target.Path = path + "." + string(format)
	case many || numbered && !typed.IsClip():
		if !numbered {
			pattern = frametag.Pattern{Prefix: strings.TrimSuffix(base, filepath.Ext(base)) + "_", Width: 5, Suffix: filepath.Ext(base)}
		}
		j.Target = Target{Format: typed, Path: filepath.Clean(folder), Sequence: true, Pattern: pattern}
	default:
		j.Target = Target{Format: typed, Path: path}
	}
}
