package jlx2

import (
	"encoding/binary"
	"sync"

	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/parity"
)

const (
	maxKeptGroups  = 64
	maxKeptRebuilt = 32 << 20
)

// A mender reads a file as it was written: it checks each cell that a read touches,
// and rebuilds those that are damaged. What is beyond repair, or has no repair
// data, it reads as it is. It is safe for concurrent use.
type mender struct {
	file       blockfile.File
	seed       seed
	redundancy Redundancy
	repairs    *repairLog

	mu sync.Mutex
	// groups are by number, and nil where a search has failed.
	groups       map[int64]*openGroup
	rebuiltBytes int
	// recent is the cell that was used last, since a walk takes small steps.
	recent       []byte
	recentOffset int64
}

// An openGroup is a group whose checksums have been read.
type openGroup struct {
	group
	file blockfile.File
	seed seed
	sums []byte
	// lanes has the rebuilt cells of each lane that was tried.
	lanes map[int]map[int][]byte
}

func (m *mender) ReadAt(p []byte, offset int64) (n int, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for n < len(p) && err == nil {
		var got int
		got, err = m.readSome(p[n:], offset+int64(n))
		n += got
	}
	return n, err
}

// readSome fills the start of p, as far as one cell reaches.
func (m *mender) readSome(p []byte, offset int64) (int, error) {
	if skip := offset - m.recentOffset; 0 <= skip && skip < int64(len(m.recent)) {
		return copy(p, m.recent[skip:]), nil
	}
	end := (offset/m.redundancy.Group + 1) * m.redundancy.Group
	if g := m.groupAt(offset); g != nil && g.contains(offset) {
		i := int((offset - g.start) / int64(g.Cell))
		from, size := g.Span(i)
		from += g.start
		if cell := m.cell(g, i); cell != nil {
			m.recent, m.recentOffset = cell, from
			return copy(p, cell[offset-from:]), nil
		}
		end = from + int64(size)
	}
	return m.file.ReadAt(p[:min(int64(len(p)), end-offset)], offset)
}

// groupAt returns the group that protects the part of the file around an offset, or nil.
func (m *mender) groupAt(offset int64) *openGroup {
	number := offset / m.redundancy.Group
	if g, sought := m.groups[number]; sought {
		return g
	}
	if m.groups == nil || len(m.groups) == maxKeptGroups || m.rebuiltBytes > maxKeptRebuilt {
		m.groups, m.rebuiltBytes = make(map[int64]*openGroup), 0
	}
	var opened *openGroup
	if g, found := m.findGroup(number); found {
		opened = m.open(g)
	}
	if opened != nil || answers(m.file) {
		m.groups[number] = opened
	}
	return opened
}

func (m *mender) open(g group) *openGroup {
	opened := &openGroup{group: g, file: m.file, seed: m.seed, lanes: make(map[int]map[int][]byte)}
	for _, number := range []int{0, g.lastRecord()} {
		opened.sums = opened.body(number)
		if opened.sums != nil {
			return opened
		}
	}
	return nil
}

// cell returns a data cell as it was written, or nil.
func (m *mender) cell(g *openGroup, i int) []byte {
	lane := i % g.Lanes
	rebuilt, tried := g.lanes[lane]
	if rebuilt[i] != nil {
		return rebuilt[i]
	}
	if cell := g.Data(i); cell != nil || tried {
		return cell
	}
	rebuilt = g.Rebuild(lane, g)
	for i, cell := range rebuilt {
		if !g.isSound(i, cell) {
			delete(rebuilt, i)
			continue
		}
		offset, size := g.Span(i)
		m.repairs.add(Span{g.start + offset, g.start + offset + int64(size)})
		m.rebuiltBytes += size
	}
	if answers(m.file) {
		g.lanes[lane] = rebuilt
	}
	return rebuilt[i]
}

func (g *openGroup) isSound(i int, cell []byte) bool {
	return parity.Sum(cell) == binary.LittleEndian.Uint32(g.sums[sumSize*i:])
}

// Data implements [parity.Cells].
func (g *openGroup) Data(i int) []byte {
	offset, size := g.Span(i)
	cell := make([]byte, size)
	if g.file.Fill(cell, g.start+offset) != nil || !g.isSound(i, cell) {
		return nil
	}
	return cell
}

// Parity implements [parity.Cells].
func (g *openGroup) Parity(j int) []byte { return g.body(1 + j) }

// body returns that of one of the group's records, or nil if it is damaged.
func (g *openGroup) body(number int) []byte {
	offset, size := g.place(number)
	whole, err := g.file.Bytes(nil, offset, int(recordSize(len(g.fields(0)), size)))
	if err != nil {
		return nil
	}
	r, sound := parseHeader(whole, g.seed)
	r.offset = offset
	if stated, n, ok := r.group(); !sound || !ok || stated != g.group || n != uint64(number) || r.bodySize != size {
		return nil
	}
	body, _ := r.body(whole)
	return body
}
