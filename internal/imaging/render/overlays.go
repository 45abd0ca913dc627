package render

import (
	"fmt"
	"image"
	"math"
	"strconv"
	"unicode/utf8"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// MaxCaption is the most characters in a caption.
const MaxCaption = 200

// Overlays choose what is written on a picture. The zero value writes nothing.
type Overlays struct {
	// Time is from the trigger.
	Time  bool `json:"time,omitzero"`
	Frame bool `json:"frame,omitzero"`
	// Speed is the slow-motion factor.
	Speed    bool   `json:"speed,omitzero"`
	ScaleBar bool   `json:"scale_bar,omitzero"`
	Caption  string `json:"caption,omitzero"`
	// Marks are the tracks, measurements and annotations, and Plot the curves. Neither is
	// drawn by this package.
	Marks bool `json:"marks,omitzero"`
	Plot  bool `json:"plot,omitzero"`
}

// Validate names the field that is out of range, as JSON spells it.
func (o Overlays) Validate() error {
	if n := utf8.RuneCountInString(o.Caption); n > MaxCaption {
		return fmt.Errorf("caption has %d characters: use %d at most", n, MaxCaption)
	}
	return nil
}

// Facts are what the overlays state. An overlay whose fact is unknown is left out.
type Facts struct {
	Info  *frame.Info
	Index int
	// Rate is the number of recorded frames shown in a second.
	Rate float64
	// MetresPerPixel is the length of one pixel of the image drawn into.
	MetresPerPixel float64
	Bar            BarStyle
}

// A BarStyle says how a scale bar is labelled.
type BarStyle struct {
	// Unit is empty to suit the length.
	Unit units.Symbol
	// Rough says that pixels differ in size, as in an oblique view.
	Rough bool
}

// Annotate writes overlays in the corners of area, in a size that suits it:
// time and frame number at the top left, speed at the top right, the caption at
// the bottom left and the scale bar at the bottom right.
func (r *Renderer) Annotate(dst *image.RGBA, area image.Rectangle, o Overlays, facts Facts) {
	area = area.Intersect(dst.Rect)
	if area.Empty() || o == (Overlays{}) {
		return
	}
	page := r.newPage(dst, area)
	var line [32]byte
	if info := facts.Info; info != nil && facts.Index >= 0 && facts.Index < info.Frames {
		if t, known := info.Time(facts.Index); known && o.Time {
			page.write(TopLeft, string(r.clockOf(info).Append(line[:0], t)))
		}
		if o.Frame {
			page.write(TopLeft, string(strconv.AppendInt(append(line[:0], "frame "...), int64(info.Number(facts.Index)), 10)))
		}
		if o.Speed {
			page.write(TopRight, r.speed.of(info.Rate, facts.Rate))
		}
	}
	if o.ScaleBar {
		page.scaleBar(facts.MetresPerPixel, facts.Bar, &r.bar)
	}
	page.write(BottomLeft, o.Caption)
}

// Label writes a line of text in a corner of area, in the overlays' style.
func (r *Renderer) Label(dst *image.RGBA, area image.Rectangle, corner Corner, text string) {
	area = area.Intersect(dst.Rect)
	if !area.Empty() {
		page := r.newPage(dst, area)
		page.write(corner, text)
	}
}

// clockOf remembers the last recording's clock, since finding it may read the file.
func (r *Renderer) clockOf(info *frame.Info) units.Clock {
	if r.clockFor != info {
		r.clockFor, r.clock = info, units.ClockOf(info)
	}
	return r.clock
}

// A speedLabel keeps the text of the last two rates, as a barLabel does that of
// the last length: they seldom change from frame to frame.
type speedLabel struct {
	captured frame.Rate
	shown    float64
	text     string
}

func (l *speedLabel) of(captured frame.Rate, shown float64) string {
	if l.captured != captured || l.shown != shown {
		*l = speedLabel{captured, shown, SpeedText(captured, shown)}
	}
	return l.text
}

type barLabel struct {
	longest, metres float64
	style           BarStyle
	text            string
}

func (l *barLabel) of(longest float64, style BarStyle) (metres float64, text string) {
	if l.longest != longest || l.style != style {
		l.longest, l.style = longest, style
		l.metres, l.text = roundLength(longest, style.Unit)
		if style.Rough {
			l.text = "about " + l.text
		}
	}
	return l.metres, l.text
}

// SpeedText says how a recording's time passes when so many of its frames are
// shown in a second, as in "83.3× slower". It is empty if either rate is unknown.
func SpeedText(captured frame.Rate, shown float64) string {
	factor := float64(captured) / math.Abs(shown)
	switch {
	case !(factor > 0) || math.IsInf(factor, 0):
		return ""
	case math.Abs(factor-1) < 0.005:
		return "real time"
	case factor > 1:
		return units.Significant(factor, 3) + "× slower"
	}
	return units.Significant(1/factor, 3) + "× faster"
}

// scaleBar draws a bar of a round length, a quarter of the width at most.
func (p *page) scaleBar(metresPerPixel float64, style BarStyle, label *barLabel) {
	longest := metresPerPixel * float64(p.area.Dx()) / 4
	if !(longest > 1e-15 && longest < 1e15) {
		return
	}
	metres, text := label.of(longest, style)
	length, thickness := int(math.Round(metres/metresPerPixel)), max(2, p.size/5)
	textWidth := p.face.Width(text)
	box := p.plate(BottomRight, max(length, textWidth), p.lineHeight()+thickness+p.padding())
	p.text(image.Pt(box.Min.X+(box.Dx()-textWidth)/2, box.Min.Y), text)
	left, bottom := box.Min.X+(box.Dx()-length)/2, box.Max.Y-p.padding()
	fill(p.dst, image.Rect(left, bottom-thickness, left+length, bottom).Intersect(p.area), math.MaxUint32)
}

// roundLength returns the greatest length of 1, 2 or 5 times a power of ten, in a unit
// that may be empty, that is no more than longest metres, and its name.
func roundLength(longest float64, chosen units.Symbol) (metres float64, text string) {
	if chosen != "" {
		count, _ := roundLength(longest/chosen.SI(), "")
		return count * chosen.SI(), units.Significant(count, 3) + " " + string(chosen)
	}
	const rounding = 1 + 1e-9
	power := int(math.Floor(math.Log10(longest * rounding)))
	for _, digit := range [...]float64{1, 2, 5} {
		if length := digit * math.Pow10(power); length <= longest*rounding {
			metres = length
		}
	}
	symbols := [...]string{"nm", "µm", "mm", "m", "km"}
	unit := max(0, min((power+9)/3, len(symbols)-1))
	return metres, units.Significant(metres/math.Pow10(3*unit-9), 3) + " " + symbols[unit]
}
