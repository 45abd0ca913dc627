package text

import (
	"regexp"
	"strings"
)

// A Heading is the name and the unit of a column.
type Heading struct{ Name, Unit string }

var (
	inBrackets = regexp.MustCompile(`^(.*?)[\s_]*(?:\[([^\[\]]*)\]|[(（]([^()（）]*)[)）]|<([^<>]*)>|\{([^{}]*)\})$`)
	afterWord  = regexp.MustCompile(`^(.+?)(?:\s*/\s*|\s+in\s+|,\s+)(\S+)$`)
	unitFactor = regexp.MustCompile(`^(?:[pnuµμmcdhkKMG]?(?:V|A|N|Pa|m|s|g|G|Hz|W|J|T|l|L|Ω|bar|Nm|rad|ε|[Ss]train|[Oo]hms?|psi|[Vv]olts?|sec)|` +
		`(?i:volts?|amps?|amperes?|watts?|newtons?|pascals?|met(?:er|re)s?|seconds?|lbf?|lbs|kgf|kips?|ksi|psi[ag]?|in|inch|ft|mph|rpm|deg ?[cf]?|degrees?|counts?|lsb|db[a-z]?|min|h|gs|g's|atm|torr|dps|raw|a\.u\.)|` +
		`[°º][CF]?|℃|K|C|%|1|-|µe|ue|[cmµu]?[ms]-?[23]|s-1)(?:\^-?[1-4]|[²³])?$`)
	timeWord = regexp.MustCompile(`(?i)(^|[^\pL])(time|times|timestamp|datetime|elapsed|runtime|zeit|messzeit|prüfzeit|uhrzeit|zeitstempel|temps|tiempo|tempo|tijd|tid|czas|čas|aika|idő|zaman|время|seconds?|secs?|millis|micros|(milli|micro|nano)seconds?)([^\pL]|$)|时间|時間|時刻|시간`)
	camel    = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	nonWord  = regexp.MustCompile(`[^\pL]+`)
)

// ParseHeading takes the unit out of a name, unless another unit is given apart.
func ParseHeading(name, unit string) Heading {
	h := Heading{strings.TrimSpace(name), Unbracket(unit)}
	var bare, within string
	if m := inBrackets.FindStringSubmatch(h.Name); m != nil && m[1] != "" {
		bare, within = m[1], strings.TrimSpace(m[2]+m[3]+m[4]+m[5])
		// Round brackets hold remarks too, and square ones an index.
		if isIndex := strings.Trim(m[2], "0123456789") == ""; isIndex && (!IsUnit(within) || within == "1") {
			return h
		}
	} else if m := afterWord.FindStringSubmatch(h.Name); m != nil && IsUnit(m[2]) && m[2] != "1" && !IsUnit(h.Name) {
		bare, within = m[1], m[2]
	}
	if bare != "" && (h.Unit == "" || h.Unit == "-" || h.Unit == within) {
		return Heading{bare, within}
	}
	return h
}

// Unbracket returns a unit without the brackets around it.
func Unbracket(unit string) string {
	unit = strings.TrimSpace(unit)
	if m := inBrackets.FindStringSubmatch(unit); m != nil && m[1] == "" {
		return strings.TrimSpace(m[2] + m[3] + m[4] + m[5])
	}
	return unit
}

// IsUnit reports whether text is a common unit, or a product or quotient of such.
func IsUnit(text string) bool {
	factors := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("/*·⋅", r) })
	for _, f := range factors {
		f = strings.TrimSpace(f)
		if !unitFactor.MatchString(f) && TimeUnit(f) == 0 {
			return false
		}
	}
	return len(factors) > 0
}

// TimeUnit returns the seconds in a unit of time, or zero.
func TimeUnit(unit string) float64 {
	unit = strings.TrimSuffix(strings.ToLower(strings.TrimSpace(unit)), ".")
	for _, second := range []string{"seconds", "second", "sekunden", "secondes", "secs", "sec", "sek", "seg", "s", "с", "秒"} {
		if prefix, found := strings.CutSuffix(unit, second); found {
			if size, known := prefixes[prefix]; known {
				return size
			}
		}
	}
	return longUnits[unit]
}

var (
	prefixes = map[string]float64{"": 1, "m": 1e-3, "milli": 1e-3, "м": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "micro": 1e-6, "мк": 1e-6,
		"n": 1e-9, "nano": 1e-9, "p": 1e-12, "pico": 1e-12}
	longUnits = map[string]float64{"min": 60, "mins": 60, "minute": 60, "minutes": 60, "h": 3600, "hr": 3600, "hour": 3600, "hours": 3600}
)

func (h Heading) words() []string {
	return strings.Fields(nonWord.ReplaceAllString(camel.ReplaceAllString(h.Name, "$1 $2"), " "))
}

// TimeUnit returns the seconds in the column's unit, which may be the last word of its name, or zero.
func (h Heading) TimeUnit() float64 {
	words := h.words()
	if h.Unit != "" || len(words) == 0 {
		return TimeUnit(h.Unit)
	}
	last := words[len(words)-1]
	if len(words) == 1 && len(last) == 1 && last != "s" {
		return 0
	}
	return TimeUnit(last)
}

// NamesTime reports whether the name says that the column has times.
func (h Heading) NamesTime() bool {
	words := h.words()
	isT := len(words) > 0 && (words[0] == "t" && len(words) == 1 || strings.EqualFold(words[0], "t") && h.TimeUnit() > 0)
	return isT || timeWord.MatchString(strings.Join(words, " ")) || len(words) == 1 && TimeUnit(h.Name) > 0 && h.TimeUnit() > 0
}
