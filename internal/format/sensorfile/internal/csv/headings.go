package csv

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/internal/format/sensorfile/internal/text"
)

var (
	wideSpace = regexp.MustCompile(`\s{2,}|\t`)
	spaceUnit = regexp.MustCompile(`\S+(?:\s+(?:\([^()]*\)|\[[^\[\]]*\]))?`)
	unitsKey  = regexp.MustCompile(`(?i)^(?:(?:vertical|y|v|eng(?:ineering)?\.?)[ _]?)?(?:units?|einheit(?:en)?|unités?)\s*:?$`)
	namesKey  = regexp.MustCompile(`(?i)^(?:(?:channel|trace|signal)[ _]?)?(?:names?|titles?)\s*:?$|^(?:channels?|source|kanal)\s*:?$`)
)

// labels returns the cells of a row above the table.
func (t *table) labels(r row) []string {
	line := bytes.TrimLeft(r.text, "#% ")
	if len(line) > 0 && line[0] == byte(t.separator) && t.separator != spaces {
		line = r.text
	}
	var labels []string
	for _, cell := range t.separator.split(nil, line) {
		labels = append(labels, strings.TrimSpace(text.String(cell)))
	}
	if t.separator != spaces || len(labels) == t.width {
		return labels
	}
	// Names may have spaces in them.
	whole := strings.TrimSpace(text.String(line))
	for _, labels := range [][]string{wideSpace.Split(whole, -1), spaceUnit.FindAllString(whole, -1), strings.Split(whole, ",")} {
		if len(labels) == t.width {
			return labels
		}
	}
	return nil
}

func label(labels []string, column int) string {
	if column < len(labels) {
		return labels[column]
	}
	return ""
}

// areUnits reports whether at least half of the labels over values are units.
func (t *table) areUnits(labels []string) bool {
	units, others := 0, 0
	for _, c := range t.valueColumns() {
		switch l := label(labels, c.at); {
		case l == "":
		case text.Unbracket(l) != l || text.IsUnit(l) && l != "1" || l == "Sequence" || unitsKey.MatchString(l):
			units++
		default:
			others++
		}
	}
	return units > 0 && units >= others
}

// areNames tells a heading from a title, a remark or a setting.
func (t *table) areNames(labels []string) bool {
	columns := t.valueColumns()
	named, numbers := 0, 0
	for _, c := range columns {
		if l := label(labels, c.at); l != "" {
			named++
			if kindOf([]byte(l)).isValue() {
				numbers++
			}
		}
	}
	first := text.ParseHeading(label(labels, columns[0].at), "")
	_, isSetting := parseSetting(labels)
	switch {
	case isSetting, strings.HasPrefix(label(labels, 0), "sep="), strings.HasSuffix(first.Name, ":") && numbers > 0:
		return false
	case numbers > 0 && 2*numbers >= named:
		return first.NamesTime() || isAxis(first) || isCounter(first)
	}
	return named > 1 || named == 1 && (len(columns) == 1 || first.Name == "" && len(labels) > 1)
}

// areNumbered reports whether labels name the channels by their numbers, from 1.
func (t *table) areNumbered(labels []string) bool {
	return len(t.valueColumns()) > 2 && label(labels, 1) == "1" && label(labels, 2) == "2"
}

// isSpoiled reports whether a row above the first sample was meant to be one too.
func (t *table) isSpoiled(r row) bool {
	values := 0
	for _, c := range t.valueColumns() {
		if r.kind(c.at) == c.kind {
			values++
		}
	}
	labels := t.labels(r)
	_, isSetting := parseSetting(labels)
	return 2*values >= len(t.valueColumns()) && !isSetting && !t.areNames(labels) && !t.areUnits(labels) &&
		!namesKey.MatchString(label(labels, 0))
}

// readHeadings looks just above the table for names, with units below or within them, and
// farther up for rows that say that they have either.
func (t *table) readHeadings() error {
	const farthest = 64
	end := t.start
	for end > 0 && t.isSpoiled(t.rows[end-1]) {
		end--
	}
	var above [][]string
	for _, r := range slices.Backward(t.rows[max(0, end-farthest):end]) {
		above = append(above, t.labels(r))
	}
	var names, units []string
	for i, labels := range above[:min(len(above), 4)] {
		switch {
		case names != nil:
		case units == nil && t.areUnits(labels) && slices.ContainsFunc(above[i+1:min(i+3, len(above))], t.areNames):
			units = labels
		case units == nil && t.areUnits(labels) && i+1 < len(above) && t.areNumbered(above[i+1]):
			names, units = above[i+1], labels
		case t.areNames(labels):
			names = labels
		}
	}
	keyed := func(key *regexp.Regexp) []string {
		i := slices.IndexFunc(above, func(labels []string) bool { return len(labels) > 1 && key.MatchString(labels[0]) })
		if i < 0 {
			return nil
		}
		return append([]string{""}, above[i][1:]...)
	}
	// A row of names may come before one of types, or with its units before many of remarks.
	for i := 1; i < len(above) && !t.hasTimeLabel(names); i++ {
		if !t.hasTimeLabel(above[i]) || len(above[i]) < t.width || !t.areNames(above[i]) {
			continue
		}
		if t.areUnits(above[i-1]) {
			names, units = above[i], above[i-1]
		} else if i == 1 && units == nil && len(above[i]) == len(names) {
			names = above[i]
		}
	}
	if names != nil {
		t.spoiled = t.rows[end:t.start]
	}
	moreNames, moreUnits := keyed(namesKey), keyed(unitsKey)
	// A first column that is empty in the table is for the names of settings.
	if moreNames != nil && t.columns[0].kind == gap {
		names, units = moreNames, nil
	}
	for len(t.columns) < len(names) {
		t.columns = append(t.columns, &column{at: len(t.columns)})
	}
	for _, c := range t.columns {
		name, unit := label(names, c.at), label(units, c.at)
		if unitsKey.MatchString(unit) {
			unit = ""
		}
		if name == "" || name == "Value" {
			name = cmp.Or(label(moreNames, c.at), name)
		}
		c.Heading = text.ParseHeading(name, cmp.Or(unit, text.String(c.suffix)))
		c.Unit = cmp.Or(c.Unit, strings.TrimPrefix(text.Unbracket(label(moreUnits, c.at)), c.Name+":"))
	}
	return t.checkCommas(names)
}

func (t *table) hasTimeLabel(labels []string) bool {
	return text.ParseHeading(label(labels, t.valueColumns()[0].at), "").NamesTime()
}

// checkCommas fails for rows in which commas separate both cells and decimals.
func (t *table) checkCommas(names []string) error {
	rows := t.rows[t.start:]
	hasPoint := func(r row) bool { return bytes.IndexByte(r.text, '.') >= 0 }
	isWider := func(r row) bool { return r.kind(len(names)) == number }
	if i := slices.IndexFunc(rows, isWider); t.separator == ',' && names != nil && i >= 0 && !slices.ContainsFunc(rows, hasPoint) {
		return fmt.Errorf("line %d has %d cells under %d headings, so commas seem to mark both cells and decimals: save it with semicolons, or with decimal points",
			rows[i].number, len(rows[i].cells), len(names))
	}
	return nil
}
