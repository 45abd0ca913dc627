package cli

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/filename"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/format/holdings"
)

// endsInOutput matches the form of a command whose last argument is written.
var endsInOutput = regexp.MustCompile(`\b(OUT|LENS)\b`)

// expandArguments does for a command and those below it what a shell does elsewhere than on Windows.
func expandArguments(command *cobra.Command) {
	if run := command.RunE; run != nil {
		command.RunE = func(c *cobra.Command, args []string) error {
			expanded, err := expandedArguments(c, args)
			if err != nil {
				return usage(err)
			}
			return run(c, expanded)
		}
	}
	for _, child := range command.Commands() {
		if !child.Hidden {
			expandArguments(child)
		}
	}
}

func expandedArguments(c *cobra.Command, args []string) (expanded []string, err error) {
	for i, arg := range args {
		// In "my folder\" the backslash escapes the quote, which no name on Windows has.
		if folder, isQuoted := strings.CutSuffix(arg, `"`); isQuoted {
			arg = folder + string(filepath.Separator)
		}
		if i == len(args)-1 && endsInOutput.MatchString(c.Use) {
			expanded = append(expanded, arg)
			continue
		}
		matches := expandWildcards(arg)
		expanded = append(expanded, matches...)
		if len(matches) > 1 && c.ValidateArgs(slices.Concat(expanded, args[i+1:])) != nil {
			return nil, fmt.Errorf("%s matches %d names, which is too many: the form is '%s'", arg, len(matches), c.UseLine())
		}
	}
	return expanded, nil
}

// expandWildcards returns the paths that a pattern matches, apart from hidden ones. It leaves
// one that matches nothing, or the images of one recording: quotes cannot say so,
// since PowerShell removes them.
func expandWildcards(arg string) []string {
	if !strings.ContainsAny(arg[len(filepath.VolumeName(arg)):], "*?") {
		return []string{arg}
	}
	dir, names := filename.Glob(arg)
	names = slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(filepath.Base(name), ".") })
	images := holdings.Images.Count(names)
	if images == len(names) || images > 1 && holdings.Of(dir, names, nil).IsOne {
		return []string{arg}
	}
	slices.SortFunc(names, natural.Compare)
	for i, name := range names {
		names[i] = filepath.Join(dir, name)
	}
	return names
}
