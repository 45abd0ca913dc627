package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/pflag"
)

// A cameraFlag is about one of the recordings that --compare names. Given once for each,
// its values go to them in order. Otherwise each goes to the --compare before it.
type cameraFlag[T comparable] struct {
	// Value parses into latest.
	pflag.Value
	latest T
	name   string
	names  *[]string
	// values are in the order given, and after has the place of the --compare before each.
	values []T
	after  []int
}

func (f *cameraFlag[T]) add(to *comparisonFlags, parser pflag.Value, name, usage string) {
	f.Value, f.name, f.names = parser, name, &to.names
	to.set.Var(f, name, usage)
}

func (f *cameraFlag[T]) Set(text string) error {
	err := f.Value.Set(text)
	f.values, f.after = append(f.values, f.latest), append(f.after, max(0, len(*f.names)-1))
	return err
}

func (f *cameraFlag[T]) check() error {
	if n := len(*f.names); n > 1 && len(f.values) != n && len(slices.Compact(slices.Clone(f.after))) < len(f.after) {
		return fmt.Errorf("--%s is given %d times for %d of --compare: put each after its --compare, or give one for each", f.name, len(f.values), n)
	}
	return nil
}

func (f *cameraFlag[T]) of(camera int) (value T, given bool) {
	if len(f.values) == len(*f.names) {
		return f.values[camera], true
	}
	for i, place := range f.after {
		if place == camera {
			value, given = f.values[i], true
		}
	}
	return value, given
}

type pathFlag string

func (f *pathFlag) Type() string   { return "FILE" }
func (f *pathFlag) String() string { return string(*f) }

func (f *pathFlag) Set(text string) error {
	*f = pathFlag(text)
	return nil
}
