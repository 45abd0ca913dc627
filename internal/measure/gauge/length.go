package gauge

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.org/jlx/internal/base/units"
)

// FormatLength writes metres in the chosen unit, as a person would type them.
func (s Scale) FormatLength(metres float64) string {
	unit, factor := s.Suited(Metres, metres)
	return units.Significant(metres*factor, 6) + " " + string(unit)
}

// spellings has those that end in another before that other.
var spellings = []struct {
	text string
	unit units.Symbol
}{
	{"mm", "mm"}, {"cm", "cm"}, {"µm", "µm"}, {"μm", "µm"}, {"um", "µm"}, {"nm", "nm"}, {"km", "km"}, {"m", "m"},
	{"in", "in"}, {"inch", "in"}, {"inches", "in"}, {`"`, "in"}, {"″", "in"}, {"ft", "ft"}, {"foot", "ft"}, {"feet", "ft"}, {"'", "ft"}, {"′", "ft"},
}

// cutUnit parts a length into its number and its unit, which is bare if it has none.
func cutUnit(text string, bare units.Symbol) (number string, unit units.Symbol) {
	number = strings.ToLower(strings.TrimSpace(text))
	for _, s := range spellings {
		if rest, ok := strings.CutSuffix(number, s.text); ok {
			return rest, s.unit
		}
	}
	return number, cmp.Or(bare, "mm")
}

// UnitOf returns the unit of a length that a person typed, or millimetres if it has none.
func UnitOf(text string) units.Symbol {
	_, unit := cutUnit(text, "")
	return unit
}

// ParseLength reads a length that a person typed, and returns it in metres. A number
// alone is in the unit bare, or in millimetres if that is empty.
func ParseLength(text string, bare units.Symbol) (float64, error) {
	number, unit := cutUnit(text, bare)
	if number == "" {
		return 0, errors.New("type a length, such as 50 mm")
	}
	v, err := units.ParseNumber(number)
	if err != nil {
		return 0, fmt.Errorf("%w: write a length such as 50 mm (m, cm, mm, µm, in and ft are known)", err)
	}
	if v <= 0 {
		return 0, fmt.Errorf("%q is no length: write one above zero", text)
	}
	return v * unit.SI(), nil
}

// ParseSize reads two lengths, as in "400 x 300 mm".
func ParseSize(text string, bare units.Symbol) (width, height float64, err error) {
	first, second, found := strings.Cut(strings.NewReplacer("X", "x", "×", "x", "*", "x", "by", "x").Replace(text), "x")
	if !found {
		return 0, 0, errors.New("write a width and a height, such as 400x300 mm")
	}
	return ParseSides(first, second, bare)
}

// ParseSides reads two lengths. One without a unit has the other's.
func ParseSides(first, second string, bare units.Symbol) (width, height float64, err error) {
	_, bare = cutUnit(first, bare)
	_, bare = cutUnit(second, bare)
	width, errWidth := ParseLength(first, bare)
	height, errHeight := ParseLength(second, bare)
	return width, height, cmp.Or(errWidth, errHeight)
}
