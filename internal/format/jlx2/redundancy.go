package jlx2

import (
	"example.org/jlx/internal/format/parity"
)

// MaxParity is the most repair data, in percent.
const MaxParity = 100

const (
	minGroup, maxGroup = 64 << 10, 128 << 20
	// maxGroupParity bounds the memory for one group's parity.
	maxGroupParity = 16 << 20
)

// Redundancy says how much repair data a file has. Its zero value is none.
type Redundancy struct {
	Percent float64
	// Group is the number of bytes that are protected together. The last group of
	// a file has what is left.
	Group int64
}

// RedundancyOf returns the one to write for a percentage from 0 to [MaxParity].
func RedundancyOf(percent float64) Redundancy {
	if percent == 0 {
		return Redundancy{}
	}
	return Redundancy{Percent: percent, Group: int64(min(maxGroup, maxGroupParity*100/percent))}
}

func (r Redundancy) isValid() bool {
	return 0 < r.Percent && r.Percent <= MaxParity && minGroup <= r.Group && r.Group <= maxGroup
}

// planFull returns the geometry of every group but the last. Such a group holds the
// repair data of the one before it, which is not to count twice.
func (r Redundancy) planFull() parity.Geometry {
	return parity.Plan(r.Group, r.Percent/(100+r.Percent), 0)
}

// planLast returns the geometry of the group from start to end. However short it is,
// it survives nearly as long a stretch as the others, if the file can afford that.
func (r Redundancy) planLast(start, end int64) parity.Geometry {
	fraction := r.Percent / 100
	burst := fraction * min(0.8*float64(r.Group), 0.5*float64(end))
	return parity.Plan(end-start, fraction, int64(burst))
}

// reach bounds the size of the last group's records.
func (r Redundancy) reach() int64 { return int64(float64(r.Group)*r.Percent/50) + 2<<20 }

// A group is a run of the file's bytes with its repair data: a record of
// checksums, a record for each parity cell, and the checksums again.
type group struct {
	parity.Geometry
	// start is the offset of the run, and records that of its repair data.
	start, records int64
}

func (g group) end() int64 { return g.start + g.Length }

func (g group) contains(offset int64) bool { return g.start <= offset && offset < g.end() }

// fields returns those of the group's record with a number. All have one size.
func (g group) fields(number int) []byte {
	var b builder
	b.count(int(g.start), int(g.Length), int(g.records), g.Cell, g.Lanes, g.Rows)
	b.word(uint64(number))
	return b
}

// group returns what the header of a repair record says.
func (r record) group() (g group, number uint64, ok bool) {
	const large = 1 << 30
	c := &r.fields
	g.start, g.Length, g.records = c.offset(), c.offset(), c.offset()
	g.Cell, g.Lanes, g.Rows = c.count(large), c.count(large), c.count(large)
	number = c.word()
	return g, number, r.kind == kindRepair && !c.failed && g.IsValid() && g.end() <= g.records && g.records <= r.offset
}

// lastRecord returns the number of the second copy of the checksums. The first is 0.
func (g group) lastRecord() int { return g.ParityCells() + 1 }

// place returns the offset of a record, and the size of its body.
func (g group) place(number int) (offset int64, bodySize int) {
	fields, sums := len(g.fields(0)), sumSize*g.DataCells()
	if number == 0 {
		return g.records, sums
	}
	offset = g.records + recordSize(fields, sums) + int64(number-1)*recordSize(fields, g.Cell)
	if number == g.lastRecord() {
		return offset, sums
	}
	return offset, g.Cell
}
