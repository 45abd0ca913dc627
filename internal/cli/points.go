package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/marks"
)

// readPoints returns those of a CSV file with the columns x and y.
func readPoints(path string) ([]marks.Point, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	points, err := parsePoints(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", printable.Line(path), err)
	}
	return points, nil
}

func parsePoints(text io.Reader) (points []marks.Point, err error) {
	const maxBytes = 16 << 20
	limited := &io.LimitedReader{R: text, N: maxBytes}
	r := csv.NewReader(limited)
	r.FieldsPerRecord, r.TrimLeadingSpace, r.LazyQuotes = -1, true, true
	header, err := r.Read()
	if err != nil && err != io.EOF {
		return nil, err
	}
	column := func(want string) int {
		return slices.IndexFunc(header, func(name string) bool { return strings.EqualFold(strings.Trim(name, "\ufeff \""), want) })
	}
	x, y := column("x"), column("y")
	if x < 0 || y < 0 {
		return nil, errors.New("it has no columns x and y: name them in the first line, with commas between columns")
	}
	for {
		row, err := r.Read()
		switch {
		case limited.N == 0:
			return nil, errors.New("it is over 16 MiB: keep only the columns x and y")
		case err == io.EOF && len(points) == 0:
			return nil, errors.New("it has no points: add a line for each")
		case err == io.EOF:
			return points, nil
		case err != nil:
			return nil, err
		case len(points) == marks.MaxEach:
			return nil, fmt.Errorf("it has more than %d points: split it", marks.MaxEach)
		}
		row = append(row, make([]string, max(0, max(x, y)+1-len(row)))...)
		var p marks.Point
		var errX, errY error
		p.X, errX = units.ParseNumber(strings.TrimSpace(row[x]))
		p.Y, errY = units.ParseNumber(strings.TrimSpace(row[y]))
		if errX != nil || errY != nil {
			line, _ := r.FieldPos(0)
			return nil, fmt.Errorf("line %d: x and y must be numbers, in pixels from the centre of the top left pixel", line)
		}
		points = append(points, p)
	}
}
