package units

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Symbol names a unit of length, speed or acceleration.
type Symbol string

// The units that a person may choose.
var (
	Lengths       = []Symbol{"µm", "mm", "cm", "m", "in", "ft"}
	Speeds        = []Symbol{"mm/s", "m/s", "km/h", "in/s", "ft/s", "mph"}
	Accelerations = []Symbol{"m/s²", "g", "in/s²", "ft/s²"}
)

const (
	inch, foot, mile = 0.0254, 0.3048, 1609.344
	standardGravity  = 9.80665
)

var sizes = map[Symbol]float64{
	"nm": 1e-9, "µm": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1, "km": 1e3, "in": inch, "ft": foot,
	"mm/s": 1e-3, "m/s": 1, "km/h": 1 / 3.6, "in/s": inch, "ft/s": foot, "mph": mile / 3600,
	"m/s²": 1, "g": standardGravity, "in/s²": inch, "ft/s²": foot,
}

// SI returns one of the unit in metres and seconds.
func (s Symbol) SI() float64 { return sizes[s] }

// IsImperial reports whether a unit of length is inches or feet.
func (s Symbol) IsImperial() bool { return s == "in" || s == "ft" }

// A Choice is the units in which results are shown. An empty length suits the size
// of the value. An empty speed or acceleration follows a length in inches or feet,
// and is otherwise in metres.
type Choice struct {
	Length       Symbol `json:"length,omitzero"`
	Speed        Symbol `json:"speed,omitzero"`
	Acceleration Symbol `json:"acceleration,omitzero"`
}

// Of returns the unit of a length's derivative of order 0, 1 or 2, or nothing if it is left open.
func (c Choice) Of(order int) Symbol {
	chosen := [...]Symbol{c.Length, c.Speed, c.Acceleration}[order]
	if chosen == "" && c.Length.IsImperial() {
		return c.Length + [...]Symbol{"", "/s", "/s²"}[order]
	}
	return chosen
}

// Or returns c, with what it leaves open taken from another.
func (c Choice) Or(other Choice) Choice {
	return Choice{cmp.Or(c.Length, other.Length), cmp.Or(c.Speed, other.Speed), cmp.Or(c.Acceleration, other.Acceleration)}
}

// Validate reports the first field that cannot be right, as JSON spells it.
func (c Choice) Validate() error {
	for _, field := range []struct {
		name    string
		chosen  Symbol
		allowed []Symbol
	}{{"length", c.Length, Lengths}, {"speed", c.Speed, Speeds}, {"acceleration", c.Acceleration, Accelerations}} {
		if field.chosen != "" && !slices.Contains(field.allowed, field.chosen) {
			return fmt.Errorf("%s: %.40q is unknown; choose from %s", field.name, field.chosen, list(field.allowed))
		}
	}
	return nil
}

// ParseChoice reads up to three units with commas between, as in "in,mph,g".
func ParseChoice(text string) (c Choice, err error) {
	plain := strings.NewReplacer("um", "µm", "μm", "µm", "^2", "²", "2", "²", " ", "").Replace(strings.ToLower(text))
	for word := range strings.SplitSeq(plain, ",") {
		switch s := Symbol(word); {
		case slices.Contains(Lengths, s):
			c.Length = s
		case slices.Contains(Speeds, s):
			c.Speed = s
		case slices.Contains(Accelerations, s):
			c.Acceleration = s
		default:
			return Choice{}, fmt.Errorf("%q is unknown: list any of %s", word, list(slices.Concat(Lengths, Speeds, Accelerations)))
		}
	}
	return c, nil
}

func list(symbols []Symbol) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(symbols), "[]"), " ", ", ")
}
