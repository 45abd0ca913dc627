package tiff

import (
	"regexp"
	"strconv"
	"strings"
)

// secondsIn has the spellings of ImageJ, of its users and of OME, in the singular.
var secondsIn = map[string]float64{
	"": 1, "s": 1, "sec": 1, "second": 1, "ds": 0.1, "cs": 0.01,
	"ms": 1e-3, "msec": 1e-3, "millisec": 1e-3, "millisecond": 1e-3, "milli": 1e-3,
	"us": 1e-6, "usec": 1e-6, "usecond": 1e-6, "microsec": 1e-6, "microsecond": 1e-6,
	"ns": 1e-9, "nsec": 1e-9, "nanosec": 1e-9, "nanosecond": 1e-9,
	"ps": 1e-12, "psec": 1e-12, "picosec": 1e-12, "picosecond": 1e-12,
	"m": 60, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600, "d": 86400, "day": 86400,
}

var metresIn = map[string]float64{
	"m": 1, "meter": 1, "metre": 1, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "micron": 1e-6, "micrometer": 1e-6, "micrometre": 1e-6,
	"nm": 1e-9, "å": 1e-10, "pm": 1e-12, "in": 0.0254, "inch": 0.0254,
}

var escape = regexp.MustCompile(`\\u[0-9A-Fa-f]{4}`)

// unescape undoes ImageJ's way of writing what is not ASCII.
func unescape(text string) string {
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		n, _ := strconv.ParseUint(code[2:], 16, 16)
		return string(rune(n))
	})
}

// The micro sign, and the Greek letter that looks the same.
var plainUnit = strings.NewReplacer("\u00b5", "u", "\u03bc", "u", ".", "", " ", "", "-", "")

// sizeOf returns the size of a unit in a table, or 0 if it is not there.
func sizeOf(unit string, table map[string]float64) float64 {
	unit = plainUnit.Replace(strings.ToLower(unit))
	if size, ok := table[unit]; ok || len(unit) < 3 {
		return size
	}
	return table[strings.TrimSuffix(unit, "s")]
}
