package cli

import (
	"errors"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/render"
	"example.org/jlx/internal/units"
)

const overlayNames = "time, frame, speed, scale; or none"

type overlaysFlag render.Overlays

func (f *overlaysFlag) Type() string   { return "LIST" }
func (f *overlaysFlag) String() string { return "" }

func (f *overlaysFlag) Set(list string) error {
	switches := map[string]*bool{"time": &f.Time, "frame": &f.Frame, "speed": &f.Speed, "scale": &f.ScaleBar, "none": new(bool)}
	for name := range strings.SplitSeq(list, ",") {
		on, known := switches[strings.ToLower(strings.TrimSpace(name))]
		if !known {
			return errors.New("list any of " + overlayNames)
		}
		*on = true
	}
	return nil
}

type offsetFlag frame.Time

func (f *offsetFlag) Type() string   { return "TIME" }
func (f *offsetFlag) String() string { return units.Duration(frame.Time(*f)) }

func (f *offsetFlag) Set(text string) error {
	t, err := units.ParseTime(text)
	*f = offsetFlag(t)
	return err
}
