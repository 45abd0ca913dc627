package csv

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

var (
	setting = regexp.MustCompile(`(?i)^[#%\s]*(?:(sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|scan[ _]?rate|rate|fs|samples per second|abtastrate|messrate)|` +
		`(sampl(?:e|ing)[ _]?(?:interval|period)|(?:time|x)[ _]?(?:increment|step)|delta[ _]?[tx]|dt|hresolution|interval))` +
		`[\s_]*(?:[(\[]([^)\]]*)[)\]])?[\s:=]*\+?(\d[\d.,]*(?:e[-+]?\d+)?)\s*(\S*)`)
	rateUnit = regexp.MustCompile(`^([kKMG]?)(?i:hz|sa?/s(?:ec)?|sps|samples/s(?:ec)?)$`)
)

// parseSetting returns the seconds between samples, if a line above the table states them.
func parseSetting(labels []string) (interval float64, found bool) {
	m := setting.FindStringSubmatch(strings.Join(labels, " "))
	if m == nil {
		return 0, false
	}
	// A rate of 10,000 or 10.000 may be either.
	if mark, certain := text.DecimalMark([]byte(m[4])); mark != 0 && !certain {
		return 0, true
	}
	v, _ := text.Numbers{}.Parse([]byte(m[4]))
	unit := cmp.Or(m[3], m[5])
	if _, isNumber := (text.Numbers{}).Parse([]byte(unit)); isNumber && unit != m[4] {
		return 0, true
	} else if isNumber {
		unit = ""
	}
	if m[2] != "" {
		return v * text.TimeUnit(cmp.Or(unit, "s")), true
	}
	if prefix := rateUnit.FindStringSubmatch(cmp.Or(unit, "Hz")); prefix != nil && v > 0 {
		return 1 / (v * map[string]float64{"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9}[prefix[1]]), true
	}
	return 0, true
}

// statedInterval returns that of a setting above the table and its row, or zero.
func (t *table) statedInterval() (float64, row) {
	for _, r := range t.rows[:t.start] {
		labels := []string{text.String(r.text)}
		if t.separator != spaces {
			labels = t.labels(r)
		}
		if t.separator == none {
			labels = strings.FieldsFunc(strings.ReplaceAll(labels[0], `"`, ""), func(r rune) bool { return r == ';' || r == '\t' })
			if len(labels) == 1 {
				labels[0] = keyComma.ReplaceAllString(labels[0], "$1 ")
			}
		}
		if interval, _ := parseSetting(labels); interval > 0 {
			return interval, r
		}
	}
	return 0, row{}
}

// statedStart returns the time of the first sample, as Yokogawa's recorders state it, or zero.
func (t *table) statedStart() (seconds float64) {
	for _, r := range t.rows[:t.start] {
		if r.cell(0) == "HOffset" && r.kind(1) == number {
			seconds, _ = t.numbers.Parse(r.cells[1])
		}
	}
	return seconds
}

var keyComma = regexp.MustCompile(`(\D),`)

// rigolTimes reads the Start and Increment that newer Rigol oscilloscopes put in place of
// the units of two columns. Their first column counts samples.
func (t *table) rigolTimes() (times sensor.Times, found bool) {
	i := slices.IndexFunc(t.columns, func(c *column) bool { return strings.EqualFold(c.Name, "Start") })
	if i < 1 || i+1 == len(t.columns) || !strings.EqualFold(t.columns[i+1].Name, "Increment") || t.columns[0].kind != number {
		return times, false
	}
	start, hasStart := t.numbers.Parse([]byte(t.columns[i].Unit))
	step, hasStep := t.numbers.Parse([]byte(t.columns[i+1].Unit))
	found = hasStart && hasStep && step > 0
	if found {
		t.columns = t.columns[:i]
	}
	return sensor.Times{Start: start, Interval: step}, found
}

// findTektronix reads the layout of TDS and TBS oscilloscopes. Each channel has names of
// settings, their values, a third column, its times and its values.
func (t *table) findTektronix() bool {
	const firstSetting = "Record Length"
	start := slices.IndexFunc(t.rows, func(r row) bool { return r.cell(0) == firstSetting })
	if start < 0 {
		return false
	}
	first := t.rows[start]
	for at := range first.cells {
		if first.cell(at) != firstSetting || first.kind(at+3) != number || first.kind(at+4) != number {
			continue
		}
		settings := map[string]string{}
		for _, r := range t.rows {
			settings[r.cell(at)] = r.cell(at + 1)
		}
		time := &column{at: at + 3, kind: number}
		values := &column{at: at + 4, kind: number, Heading: text.Heading{Name: settings["Source"], Unit: settings["Vertical Units"]}}
		// A spectrum runs along hertz, and so gets no times.
		unit := text.TimeUnit(cmp.Or(settings["Horizontal Units"], "s"))
		t.series = append(t.series, series{time: time, even: sensor.Times{Interval: unit}, channels: []*column{values}})
		t.columns, t.start, t.width = append(t.columns, time, values), start, at+5
	}
	return t.series != nil
}
