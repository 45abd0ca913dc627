package reference

import (
	"hash/crc32"
	"slices"
)

// The limits of "Repair data".
const (
	maxCell  = 1 << 17
	maxCells = 1 << 16
	maxRows  = 16
)

// geometry is what every R record of a group says.
type geometry struct{ start, length, first, cell, lanes, rows int }

// repairGroup has the intact records of one group, by their numbers.
type repairGroup struct {
	geometry
	bodies map[int][]byte
}

// Repair follows "Repair data", and gives a copy of a file in which the damaged cells are rebuilt.
func Repair(data []byte) (repaired []byte, err error) {
	defer catch(&err)
	f, _ := openDescribed(data)
	groups := map[geometry]repairGroup{}
	for _, r := range f.records() {
		if r.kind != 'R' || !r.intact {
			continue
		}
		fields, size := &r.fields, len(data)
		g := geometry{fields.uintTo(size), fields.uintTo(size), fields.uintTo(size), fields.uintTo(maxCell), fields.uintTo(maxCells), fields.uintTo(maxRows)}
		require(g.cell >= 64 && g.lanes > 0 && g.start+g.length <= g.first && g.dataRows()+g.rows <= 256, "a group is within its limits")
		if groups[g].bodies == nil {
			groups[g] = repairGroup{g, map[int][]byte{}}
		}
		groups[g].bodies[atMost(fields.u64(), g.lanes*g.rows+1)] = r.body.rest
	}
	repaired = slices.Clone(data)
	for _, g := range groups {
		for lane := range g.lanes {
			g.repairLane(repaired[g.start:][:g.length], lane)
		}
	}
	return repaired, nil
}

func (g geometry) dataCells() int { return ceilDiv(g.length, g.cell) }

func (g geometry) dataRows() int { return ceilDiv(g.dataCells(), g.lanes) }

func (g geometry) dataCell(run []byte, i int) []byte {
	return run[i*g.cell : min((i+1)*g.cell, len(run))]
}

// weight is the share of data cell i in a row of its lane's parity.
func (g geometry) weight(row, i int) byte { return inverse(byte(g.dataRows()+row) ^ byte(i/g.lanes)) }

// An equation says that the lost cells, each times its factor, add up to sum.
type equation struct{ factors, sum []byte }

func (g repairGroup) repairLane(run []byte, lane int) {
	sums := byteReader{g.bodies[0]}
	if sums.rest == nil {
		sums.rest = g.bodies[g.lanes*g.rows+1]
	}
	var lost, sound []int
	for i := range g.dataCells() {
		switch sum := sums.u32(); {
		case i%g.lanes != lane:
		case sum == crc32.Checksum(g.dataCell(run, i), castagnoli):
			sound = append(sound, i)
		default:
			lost = append(lost, i)
		}
	}
	var equations []equation
	for j := range g.lanes * g.rows {
		parity := g.bodies[1+j]
		if (g.dataCells()+j)%g.lanes != lane || parity == nil || len(equations) == len(lost) {
			continue
		}
		require(len(parity) == g.cell, "a parity cell is whole")
		e := equation{sum: slices.Clone(parity)}
		for _, i := range sound {
			addMultiple(e.sum, g.dataCell(run, i), g.weight(j/g.lanes, i))
		}
		for _, i := range lost {
			e.factors = append(e.factors, g.weight(j/g.lanes, i))
		}
		equations = append(equations, e)
	}
	require(len(equations) == len(lost), "no lane has lost more cells than it has rows")
	solve(equations)
	for k, i := range lost {
		cell := g.dataCell(run, i)
		clear(cell)
		addMultiple(cell, equations[k].sum[:len(cell)], inverse(equations[k].factors[k]))
	}
}

// solve leaves only factor k in equation k. No square part of a Cauchy matrix is singular, so no pivot is zero.
func solve(equations []equation) {
	for k, pivot := range equations {
		for other, e := range equations {
			if other != k {
				by := multiply(e.factors[k], inverse(pivot.factors[k]))
				addMultiple(e.factors, pivot.factors, by)
				addMultiple(e.sum, pivot.sum, by)
			}
		}
	}
}

func addMultiple(to, from []byte, by byte) {
	for i, b := range from {
		to[i] ^= multiply(b, by)
	}
}

func multiply(a, b byte) (product byte) {
	for ; b != 0; b >>= 1 {
		product ^= a * (b & 1)
		a = a<<1 ^ 0x1D*(a>>7)
	}
	return product
}

func inverse(a byte) (b byte) {
	require(a != 0, "only a number other than 0 has an inverse")
	for multiply(a, b) != 1 {
		b++
	}
	return b
}
