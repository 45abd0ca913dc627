package cli

import (
	"bytes"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/scene"
)

func TestTrackTellsWhatTheFiltersDidToTheMotion(t *testing.T) {
	filmCine(t, "a.cine", scene.Grey(120, 40, 6).Film(func(i int) scene.Light {
		return scene.Flat(40).Disc(20+13.5*float64(i), 20, 9, 200)
	}))
	for flags, words := range map[string][]string{
		"--filter mean=3":              {"cut short"},
		"--filter stabilize=4,4,32,32": {"relative to the part", "did not find its rectangle in frame "},
	} {
		_, messages := runCommand(t, &bytes.Buffer{}, strings.Fields("track a.cine --at 20,20 "+flags)...)
		for _, want := range words {
			if !strings.Contains(messages, want) {
				t.Errorf("%s: the messages %q lack %q", flags, messages, want)
			}
		}
	}
}
