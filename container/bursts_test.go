package container_test

import (
	"bytes"
	"fmt"
	"testing"

	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestRandomTriggerModesRecordBursts(t *testing.T) {
	xml := func(mode, length, after int) string {
		return fmt.Sprintf("<triggerMode><pdcMode>%d</pdcMode><afterFrame>%d</afterFrame><randomFrame>%d</randomFrame></triggerMode>", mode<<24, after, length)
	}
	for name, c := range map[string]struct {
		mode  string
		first frame.Number
		want  frame.Bursts
		warns string
	}{
		"start":                 {mode: xml(0, 4, 0)},
		"manual":                {mode: xml(4, 4, 2)},
		"random":                {xml(3, 4, 0), 0, frame.Bursts{Length: 4}, "burst of 4 frames"},
		"random reset, a part":  {xml(5, 5, 0), 52, frame.Bursts{Length: 5}, "burst of 5 frames"},
		"random centre":         {xml(6, 8, 0), -4, frame.Bursts{First: -4, Length: 8}, "burst of 8 frames"},
		"random centre, from 0": {xml(6, 4, 0), 0, frame.Bursts{Length: 4}, "burst of 4 frames"},
		"random manual":         {xml(7, 5, 3), 1, frame.Bursts{First: -2, Length: 5}, "burst of 5 frames"},
		"within the first":      {mode: xml(7, 2000, 2000), first: 52},
		"within a later one":    {xml(3, 100, 0), 210, frame.Bursts{Length: 100}, "burst of 100 frames"},
		"older code":            {"<triggerMode><mode>3</mode><randomFrame>6</randomFrame></triggerMode>", 0, frame.Bursts{Length: 6}, "burst of 6 frames"},
		"in words":              {"Trigger Mode : Random Reset 3\n", 0, frame.Bursts{Length: 3}, "burst of 3 frames"},
		"words for a start":     {mode: "Trigger Mode : Start\n"},
		"of no stated length":   {mode: "Trigger Mode : Random\n", warns: "does not say how many"},
	} {
		t.Run(name, func(t *testing.T) {
			file := Photron{Recording: sized(scene(8, frame.Grey), 8, 4, 12), First: c.first, XML: c.mode[0] == '<'}
			path, before := file.SavePair(t, temp(t, "shot.cih")), "Total Frame"
			if file.XML {
				before = "<shutterSpeed>"
			}
			info := open(t, write(t, path, bytes.Replace(Bytes(file), []byte(before), []byte(c.mode+before), 1))).Info()
			equal(t, "bursts", info.Bursts, c.want)
			if c.warns == "" {
				wantNoWarning(t, info)
			} else {
				wantWarning(t, info, c.warns)
			}
		})
	}
}
