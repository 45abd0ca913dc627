package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// A countFlag is a whole number within limits. Zero stands for "not given".
type countFlag struct {
	value       *int
	least, most int
}

func (f *countFlag) Type() string   { return "N" }
func (f *countFlag) String() string { return strconv.Itoa(*f.value) }

func (f *countFlag) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < f.least || n > f.most {
		return fmt.Errorf("choose a whole number from %d to %d", f.least, f.most)
	}
	*f.value = n
	return nil
}

type bytesFlag int64

func (f *bytesFlag) Type() string   { return "SIZE" }
func (f *bytesFlag) String() string { return units.Significant(float64(*f)/(1<<20), 4) + "MiB" }

func (f *bytesFlag) Set(text string) error {
	n, err := units.ParseBytes(text)
	if err == nil && n < 1<<20 {
		return errors.New("give at least 1MiB, with its unit, as in 512MiB")
	}
	*f = bytesFlag(n)
	return err
}

// A limitFlag is a bytesFlag that may be off, which is zero.
type limitFlag int64

func (f *limitFlag) Type() string   { return "SIZE|off" }
func (f *limitFlag) String() string { return (*bytesFlag)(f).String() }

func (f *limitFlag) Set(text string) error {
	if strings.EqualFold(text, "off") || text == "0" {
		*f = 0
		return nil
	}
	return (*bytesFlag)(f).Set(text)
}

// A rateFlag is in frames a second.
type rateFlag float64

func (f *rateFlag) Type() string   { return "R" }
func (f *rateFlag) String() string { return units.Significant(float64(*f), 9) }

func (f *rateFlag) Set(text string) error {
	const slowest, fastest = 1e-5, 1e11
	r, err := units.ParseNumber(text)
	if err == nil && (r < slowest || r > fastest) {
		return fmt.Errorf("choose a rate from %g to %g frames a second", slowest, fastest)
	}
	*f = rateFlag(r)
	return err
}

type sizeFlag struct{ width, height *int }

func (f *sizeFlag) Type() string { return "WxH" }

func (f *sizeFlag) String() string {
	if *f.width == 0 {
		return ""
	}
	return fmt.Sprintf("%dx%d", *f.width, *f.height)
}

func (f *sizeFlag) Set(text string) error {
	w, h, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(text), "x")
	if (&countFlag{f.width, 1, frame.MaxSide}).Set(w) != nil || (&countFlag{f.height, 1, frame.MaxSide}).Set(h) != nil {
		return fmt.Errorf("write WxH, as in 1280x800, with each side from 1 to %d", frame.MaxSide)
	}
	return nil
}

// A numberFlag is a number within limits. Zero stands for "not given".
type numberFlag struct {
	value       *float64
	least, most float64
}

func (f *numberFlag) Type() string   { return "X" }
func (f *numberFlag) String() string { return strconv.FormatFloat(*f.value, 'g', -1, 64) }

func (f *numberFlag) Set(text string) (err error) {
	*f.value, err = units.ParseNumber(text)
	if err == nil && (*f.value < f.least || *f.value > f.most) {
		return fmt.Errorf("choose a number from %g to %g", f.least, f.most)
	}
	return err
}

// A choiceFlag is one of a few words.
type choiceFlag[T ~string] struct {
	value   *T
	choices []T
}

func (f *choiceFlag[T]) String() string { return string(*f.value) }

func (f *choiceFlag[T]) Type() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(f.choices), "[]"), " ", "|")
}

func (f *choiceFlag[T]) Set(text string) error {
	*f.value = T(strings.ToLower(text))
	if !slices.Contains(f.choices, *f.value) {
		return errors.New("choose " + f.Type())
	}
	return nil
}

// A wordFlag has too many choices for the column of names in the help.
type wordFlag[T ~string] struct{ choiceFlag[T] }

func (f *wordFlag[T]) Type() string { return "NAME" }

type levelsFlag render.Settings

func (f *levelsFlag) Type() string { return "LO:HI" }

func (f *levelsFlag) String() string {
	if f.White == 0 {
		return ""
	}
	return fmt.Sprintf("%d:%d", f.Black, f.White)
}

func (f *levelsFlag) Set(text string) error {
	low, high, _ := strings.Cut(text, ":")
	if (&countFlag{&f.Black, 0, render.MaxLevel}).Set(low) != nil || (&countFlag{&f.White, f.Black + 1, render.MaxLevel}).Set(high) != nil {
		return fmt.Errorf("write LO:HI, as in 60:900, with whole numbers from 0 to %d and LO below HI", render.MaxLevel)
	}
	return nil
}

// A pointsFlag is some points written X,Y,X,Y. Given again, it adds more.
type pointsFlag struct {
	points []marks.Point
	// form shows how many numbers one use takes.
	form string
}

func (f *pointsFlag) Type() string { return f.form }

func (f *pointsFlag) String() string {
	var parts []string
	for _, p := range f.points {
		parts = append(parts, fmt.Sprintf("%g,%g", p.X, p.Y))
	}
	return strings.Join(parts, ",")
}

func (f *pointsFlag) Set(text string) error {
	wrong := errors.New("write " + f.form + ", in pixels from the centre of the top left pixel")
	parts := strings.Split(text, ",")
	if len(parts) != strings.Count(f.form, ",")+1 {
		return wrong
	}
	for ; len(parts) > 0; parts = parts[2:] {
		x, errX := units.ParseNumber(parts[0])
		y, errY := units.ParseNumber(parts[1])
		if errX != nil || errY != nil {
			return wrong
		}
		f.points = append(f.points, marks.Point{X: x, Y: y})
	}
	return nil
}

type planeFlag marks.Plane

func (f *planeFlag) Type() string   { return "CORNERS,WxH" }
func (f *planeFlag) String() string { return "" }

func (f *planeFlag) Set(text string) error {
	const numbers = 8
	parts := strings.SplitN(text, ",", numbers+1)
	corners := pointsFlag{form: "X0,Y0,X1,Y1,X2,Y2,X3,Y3"}
	if len(parts) <= numbers || corners.Set(strings.Join(parts[:numbers], ",")) != nil || strings.Contains(parts[numbers], ",") {
		return errors.New("write " + corners.form + ",WxH: four corners in pixels, and the rectangle's size in mm, as in 400x300")
	}
	plane := marks.Plane{Corners: [4]marks.Point(corners.points)}
	var err error
	if plane.Width, plane.Height, err = gauge.ParseSize(parts[numbers], "mm"); err != nil {
		return err
	}
	*f = planeFlag(plane)
	return plane.Validate()
}

type unitsFlag units.Choice

func (f *unitsFlag) Type() string   { return "LIST" }
func (f *unitsFlag) String() string { return "" }

func (f *unitsFlag) Set(text string) error {
	chosen, err := units.ParseChoice(text)
	*f = unitsFlag(chosen.Or(units.Choice(*f)))
	return err
}

// A frameFlag is a camera's frame number, and nil unless it is given.
type frameFlag struct{ number **frame.Number }

func (frameFlag) Type() string   { return "FRAME" }
func (frameFlag) String() string { return "" }

func (f frameFlag) Set(text string) error {
	n, err := strconv.ParseInt(strings.Replace(text, "−", "-", 1), 10, 64)
	if err != nil {
		return errors.New("give one of the camera's frame numbers, as in 120 or -35")
	}
	*f.number = new(frame.Number(n))
	return nil
}

const overlayNames = "time, frame, speed, scale, marks, plot; or none"

type overlaysFlag render.Overlays

func (f *overlaysFlag) Type() string   { return "LIST" }
func (f *overlaysFlag) String() string { return "" }

func (f *overlaysFlag) Set(list string) error {
	switches := map[string]*bool{"time": &f.Time, "frame": &f.Frame, "speed": &f.Speed, "scale": &f.ScaleBar, "marks": &f.Marks, "plot": &f.Plot, "none": new(bool)}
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
