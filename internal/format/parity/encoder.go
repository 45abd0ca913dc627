package parity

import "github.com/klauspost/reedsolomon"

// An Encoder takes the data cells in order, and keeps only their checksums and parity.
type Encoder struct {
	Geometry
	// Sums has one checksum for each cell so far.
	Sums []uint32

	code  reedsolomon.Encoder
	lanes [][][]byte
}

// NewEncoder returns an Encoder that has seen no cell.
func NewEncoder(g Geometry) (*Encoder, error) {
	code, err := g.code()
	if err != nil {
		return nil, err
	}
	e := &Encoder{Geometry: g, code: code, lanes: make([][][]byte, g.Lanes)}
	for lane := range e.lanes {
		e.lanes[lane] = reedsolomon.AllocAligned(g.Rows, g.Cell)
	}
	return e, nil
}

// Add takes the next data cell.
func (e *Encoder) Add(cell []byte) error {
	i := len(e.Sums)
	e.Sums = append(e.Sums, Sum(cell))
	return e.code.EncodeIdx(padded(cell, e.Cell), i/e.Lanes, e.lanes[i%e.Lanes])
}

// Parity returns the j-th parity cell, once all data cells are added.
func (e *Encoder) Parity(j int) []byte {
	return e.lanes[(e.DataCells()+j)%e.Lanes][j/e.Lanes]
}

func padded(cell []byte, size int) []byte {
	if len(cell) == size {
		return cell
	}
	whole := make([]byte, size)
	copy(whole, cell)
	return whole
}
