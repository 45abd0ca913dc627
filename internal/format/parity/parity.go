// Package parity computes Reed-Solomon repair data for a run of bytes, and
// rebuilds lost parts of the run from it. docs/jlx-formats.md defines the code.
package parity

import (
	"hash/crc32"
	"math"

	"github.com/klauspost/reedsolomon"
)

const (
	// maxShards is the length of a codeword over GF(256).
	maxShards = 256
	// maxRows bounds the cost of encoding, which is one pass for each row.
	maxRows          = 16
	minCell, maxCell = 64, 1 << 17
	maxCells         = 1 << 16
)

// A Geometry cuts a run of bytes into data cells, which parity cells follow. Cell
// i is in lane i mod Lanes, and each lane is one codeword with Rows parity cells.
// So any Lanes × Rows neighbouring cells can be lost.
type Geometry struct {
	Length            int64
	Cell, Lanes, Rows int
}

// Plan returns a geometry whose parity is a fraction of the length, and at least
// enough to rebuild any stretch of burst bytes.
func Plan(length int64, fraction float64, burst int64) Geometry {
	g := Geometry{Length: length, Cell: minCell}
	// This balances the cells' checksums against the rounding to whole cells.
	for g.Cell < maxCell && int64(g.Cell)*int64(g.Cell) < 4*length {
		g.Cell *= 2
	}
	// A stretch may begin inside a cell, and take in the short last one.
	const partCells = 2
	cells := g.DataCells()
	wanted := max(int(math.Ceil(fraction*float64(cells))), int(ceilDiv(burst, int64(g.Cell)))+partCells)
	g.Rows = max(1, min(maxRows, wanted, int(maxShards*fraction/(1+fraction))))
	g.Lanes = max(ceilDiv(wanted, g.Rows), ceilDiv(cells, maxShards-g.Rows))
	return g
}

func ceilDiv[N int | int64](a, b N) N { return (a + b - 1) / b }

// IsValid reports whether g is within the limits. The other methods require that.
func (g Geometry) IsValid() bool {
	return minCell <= g.Cell && g.Cell <= maxCell && 0 < g.Length && g.Length <= maxCells*int64(g.Cell) &&
		0 < g.Rows && g.Rows <= maxRows && 0 < g.Lanes && g.Lanes <= maxCells && g.dataRows()+g.Rows <= maxShards
}

// DataCells returns the number of cells in the run. The last may be short.
func (g Geometry) DataCells() int { return int(ceilDiv(g.Length, int64(g.Cell))) }

// ParityCells returns the number of cells that follow them.
func (g Geometry) ParityCells() int { return g.Lanes * g.Rows }

// Span returns where in the run a data cell lies.
func (g Geometry) Span(cell int) (offset int64, size int) {
	offset = int64(cell) * int64(g.Cell)
	return offset, int(min(int64(g.Cell), g.Length-offset))
}

func (g Geometry) dataRows() int { return ceilDiv(g.DataCells(), g.Lanes) }

func (g Geometry) code() (reedsolomon.Encoder, error) {
	return reedsolomon.New(g.dataRows(), g.Rows,
		reedsolomon.WithCauchyMatrix(), reedsolomon.WithMaxGoroutines(1), reedsolomon.WithInversionCache(false))
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Sum returns the checksum of a data cell, which tells whether it is lost.
func Sum(cell []byte) uint32 { return crc32.Checksum(cell, castagnoli) }
