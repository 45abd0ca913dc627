package gauge

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/jlx/internal/base/units"
)

// A Unit is the symbol of what a quantity counts.
type Unit string

// The units from which the others are made.
const (
	Pixels  Unit = "px"
	Metres  Unit = "m"
	Degrees Unit = "°"
	Hertz   Unit = "Hz"
	// Counts are the values of samples.
	Counts Unit = "counts"
)

// PerSecond returns the unit of u's derivative of order 0, 1 or 2.
func (u Unit) PerSecond(order int) Unit { return u + [...]Unit{"", "/s", "/s²"}[order] }

// Squared returns the unit of areas.
func (u Unit) Squared() Unit { return u + "²" }

// Suited is [Scale.Suited] where no units have been chosen.
func (u Unit) Suited(size float64) (Unit, float64) { return Scale{}.Suited(u, size) }

// Suited returns the unit in which values of about this size are shown, and how many
// of it make one u. It is the chosen one, or else a multiple that suits the size.
func (s Scale) Suited(u Unit, size float64) (Unit, float64) {
	if u == Metres.Squared() {
		side, factor := s.Suited(Metres, math.Sqrt(math.Abs(size)))
		return side.Squared(), factor * factor
	}
	for order := range 3 {
		if chosen := s.Units.Of(order); u == Metres.PerSecond(order) && chosen != "" {
			return Unit(chosen), 1 / chosen.SI()
		}
	}
	size = math.Abs(size)
	switch {
	case u != Metres || size >= 1:
		return u, 1
	case size >= 1e-4 || size == 0:
		return "mm", 1e3
	}
	return "µm", 1e6
}

// A Quantity is a value with its standard uncertainty.
type Quantity struct {
	Value, Uncertainty float64
	Unit               Unit
}

// String is [Scale.Format] where no units have been chosen.
func (q Quantity) String() string { return Scale{}.Format(q) }

// Format writes q in the chosen units. It rounds the uncertainty to two digits, and
// the value to match, as in "9.812 ± 0.014 m/s²".
func (s Scale) Format(q Quantity) string {
	unit, factor := s.Suited(q.Unit, max(math.Abs(q.Value), q.Uncertainty))
	value, spread, symbol := q.Value*factor, q.Uncertainty*factor, " "+string(unit)
	if unit == Degrees {
		symbol = string(unit)
	}
	if !(spread > 0) || math.IsInf(spread, 0) {
		return units.Significant(value, 4) + symbol
	}
	decimals := max(0, min(9, 1-int(math.Floor(math.Log10(spread)))))
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	return fmt.Sprintf("%s ± %.*f%s", text, decimals, spread, symbol)
}
