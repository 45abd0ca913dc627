package parity

// Cells gives what is left of a run and its parity. Each method returns a cell in
// memory of its own, or nil if the cell is lost.
type Cells interface {
	Data(i int) []byte
	Parity(j int) []byte
}

// Rebuild returns the lost data cells of a lane by their numbers, or nil if
// more of its cells are lost than it has rows.
func (g Geometry) Rebuild(lane int, from Cells) map[int][]byte {
	dataRows := g.dataRows()
	shards := make([][]byte, dataRows+g.Rows)
	var lost []int
	for row := range dataRows {
		i := row*g.Lanes + lane
		if i >= g.DataCells() {
			shards[row] = make([]byte, g.Cell)
		} else if cell := from.Data(i); cell != nil {
			shards[row] = padded(cell, g.Cell)
		} else {
			lost = append(lost, i)
		}
		if len(lost) > g.Rows {
			return nil
		}
	}
	first := (lane + g.Lanes - g.DataCells()%g.Lanes) % g.Lanes
	for row := range g.Rows {
		shards[dataRows+row] = from.Parity(first + row*g.Lanes)
	}
	code, err := g.code()
	if err != nil || code.ReconstructData(shards) != nil {
		return nil
	}
	rebuilt := make(map[int][]byte, len(lost))
	for _, i := range lost {
		_, size := g.Span(i)
		rebuilt[i] = shards[i/g.Lanes][:size]
	}
	return rebuilt
}
