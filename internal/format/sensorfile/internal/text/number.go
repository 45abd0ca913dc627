package text

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Numbers reads those of one file. Both a point and a comma are decimal marks, but for the
// one in Thousands where it stands between groups of three digits.
type Numbers struct{ Thousands byte }

var powers = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// Parse reads a finite number, with no space around it.
func (n Numbers) Parse(cell []byte) (v float64, ok bool) {
	// Digits that fit a float64, times an exact power of ten, are rounded rightly.
	var mantissa uint64
	i, digits, mark := 0, 0, -1
	if len(cell) > 0 && (cell[0] == '-' || cell[0] == '+') {
		// Some loggers pad a number after its sign.
		i = len(cell) - len(bytes.TrimLeft(cell[1:], " "))
	}
	for ; i < len(cell); i++ {
		if c := cell[i]; c-'0' <= 9 {
			mantissa, digits = mantissa*10+uint64(c-'0'), digits+1
		} else if (c == '.' || c == ',') && mark < 0 && c != n.Thousands {
			mark = digits
		} else {
			break
		}
	}
	exponent := 0
	if i < len(cell) {
		if cell[i]|0x20 != 'e' {
			return n.parseRare(cell)
		}
		var err error
		if exponent, err = strconv.Atoi(string(cell[i+1:])); err != nil {
			return n.parseRare(cell)
		}
	}
	if digits == 0 {
		return 0, false
	}
	if mark >= 0 {
		exponent -= digits - mark
	}
	if digits > 19 || mantissa >= 1<<53 || exponent <= -len(powers) || exponent >= len(powers) {
		if bytes.ContainsAny(cell, ", ") {
			cell = bytes.ReplaceAll(bytes.Replace(cell, []byte(","), []byte("."), 1), []byte(" "), nil)
		}
		v, err := strconv.ParseFloat(string(cell), 64)
		return v, err == nil
	}
	v = float64(mantissa)
	if exponent < 0 {
		v /= powers[-exponent]
	} else {
		v *= powers[exponent]
	}
	if cell[0] == '-' {
		v = -v
	}
	return v, true
}

var (
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	grouped    = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(?:(,)\d{3})+(?:\.\d*)?|(?:(\.)\d{3})+(?:,\d*)?|(?:([ '])\d{3})+(?:[.,]\d*)?)$`)
	accounting = regexp.MustCompile(`^(?:\((\d+[.,][\d.,]+)\)|(\d[\d.,]*)-)$`)
	plain      = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?$`)
)

// parseRare is for typographic and accountants' signs, groups of thousands and Fortran's exponents.
func (n Numbers) parseRare(cell []byte) (float64, bool) {
	const longest = 64
	if len(cell) == 0 || len(cell) > longest || cell[0]|0x20-'a' < 26 && cell[0] < 0x80 || bytes.IndexByte(cell, ':') >= 0 {
		return 0, false
	}
	s := strings.TrimSpace(plainSigns.Replace(String(cell)))
	if m := accounting.FindStringSubmatch(s); m != nil {
		s = "-" + m[1] + m[2]
	}
	if m := grouped.FindStringSubmatch(s); m != nil {
		if separator := m[1] + m[2] + m[3]; separator[0] == n.Thousands || !plain.MatchString(s) {
			s = strings.ReplaceAll(s, separator, "")
		}
	}
	if !plain.MatchString(s) {
		return 0, false
	}
	v, err := strconv.ParseFloat(strings.Map(func(r rune) rune {
		switch r {
		case ',':
			return '.'
		case 'd', 'D':
			return 'e'
		}
		return r
	}, s), 64)
	return v, err == nil && !math.IsInf(v, 0)
}

// DecimalMark returns the one in a number, or zero. Certain says that it cannot stand between thousands.
func DecimalMark(number []byte) (mark byte, certain bool) {
	i := bytes.LastIndexAny(number, ".,")
	if i < 0 {
		return 0, false
	}
	mark = number[i]
	m := grouped.FindSubmatch(number)
	if m == nil || string(m[1])+string(m[2]) != string(mark) {
		return mark, true
	}
	if bytes.Count(number, []byte{mark}) > 1 {
		return mark ^ '.' ^ ',', true
	}
	return mark, false
}

// IsGap reports whether a cell says that there is no value.
func IsGap(cell []byte) bool {
	if len(cell) > len("-infinity") {
		return false
	}
	switch strings.ToLower(string(bytes.TrimLeft(cell, "+-"))) {
	case "", "nan", "na", "n/a", "#n/a", "n.a.", "#nv", "null", "none", "inf", "infinity", "∞", "–", "—", ".", "?", `\n`:
		return true
	}
	return false
}

// Trim takes spaces from both ends.
func Trim(cell []byte) []byte {
	for len(cell) > 0 && cell[0] <= ' ' {
		cell = cell[1:]
	}
	for len(cell) > 0 && cell[len(cell)-1] <= ' ' {
		cell = cell[:len(cell)-1]
	}
	return cell
}
