//go:build peers

package main

import (
	"os/exec"
	"strings"
)

// stageBenchmarks are the packages' own benchmarks that belong in the table.
var stageBenchmarks = []struct{ pkg, pattern, time string }{
	{"./container", "PackedCine|PackedBareFrames|Open", "3x"},
	{"./internal/archive", "Open", "20x"},
	{"./internal/imaging/render", "Fit", "200x"},
	{"./internal/imaging/filter", "Filters", "1s"},
	{"./internal/export", "PNG", "2x"},
	{"./internal/measure/activity", "Search", "3x"},
	{"./internal/measure/track", "Follow", "3x"},
	{"./internal/workspace", "Edit", "200x"},
}

func measureStages() (rows []row) {
	for _, b := range stageBenchmarks {
		out := output(exec.Command("go", "test", "-tags", "nogui", "-run", "^$", "-bench", b.pattern, "-benchtime", b.time, b.pkg))
		for line := range strings.Lines(string(out)) {
			// A result is a name, a count, and pairs of value and unit.
			fields := strings.Fields(line)
			if len(fields) >= 4 && strings.HasPrefix(fields[0], "Benchmark") {
				name := b.pkg[strings.LastIndex(b.pkg, "/")+1:] + ": " + strings.TrimPrefix(fields[0], "Benchmark")
				rows = append(rows, row{name, strings.Join(fields[2:4], " "), strings.Join(fields[4:], " ")})
			}
		}
	}
	return rows
}
