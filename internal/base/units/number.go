package units

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// Round returns v to so many significant digits.
func Round(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return v
}

// Significant writes v rounded to so many digits, but never inside its whole
// part, without an exponent or trailing zeros.
func Significant(v float64, digits int) string {
	if v == 0 || math.IsInf(v, 0) || math.IsNaN(v) {
		return strconv.FormatFloat(v+0, 'f', 0, 64)
	}
	text := strconv.FormatFloat(v, 'f', max(0, digits-1-int(math.Floor(math.Log10(math.Abs(v))))), 64)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Rate writes a frame rate, or "unknown".
func Rate(r frame.Rate) string {
	if r <= 0 {
		return "unknown"
	}
	return Significant(float64(r), 6) + " fps"
}

var groupedOrDecimal = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// ParseNumber reads a finite number that a person typed, with a decimal point
// or comma. It refuses the likes of 10,000, which could be either.
func ParseNumber(text string) (float64, error) {
	plain := strings.NewReplacer("−", "-", " ", "").Replace(text)
	if groupedOrDecimal.MatchString(plain) {
		return 0, fmt.Errorf("%q is ambiguous: write %s or %s", text, strings.Replace(plain, ",", "", 1), strings.Replace(plain, ",", ".", 1))
	}
	v, err := strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) || math.IsNaN(v) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return v, nil
}

// Bytes writes a size in the decimal units that disks are sold in.
func Bytes(n int64) string {
	v, symbols := float64(n), []string{"B", "kB", "MB", "GB", "TB"}
	for v >= 999.5 && len(symbols) > 1 {
		v, symbols = v/1000, symbols[1:]
	}
	return Significant(v, 3) + " " + symbols[0]
}

var byteUnits = map[string]float64{
	"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

// ParseBytes reads a size such as 512MiB or 2GB.
func ParseBytes(text string) (int64, error) {
	lower := strings.ToLower(strings.TrimSpace(text))
	number := strings.TrimRight(lower, "kmgtib")
	unit, known := byteUnits[lower[len(number):]]
	v, err := ParseNumber(number)
	if !known || err != nil || v <= 0 || v*unit > 1<<50 {
		return 0, fmt.Errorf("%q is not a size: write a number and a unit, as in 512MiB or 2GiB", text)
	}
	return int64(v * unit), nil
}

// AppendRounded writes a positive figure that is read at a glance: with no
// decimals from 100 up, one from 1 up, and else two.
func AppendRounded(text []byte, v float64) []byte {
	decimals := 2
	if v >= 99.95 {
		decimals = 0
	} else if v >= 0.995 {
		decimals = 1
	}
	return strconv.AppendFloat(text, v, 'f', decimals, 64)
}

// Count writes a number with its noun, as in "1 frame" and "2 frames".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
