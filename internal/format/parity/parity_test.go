package parity

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// A damaged run has lost some neighbouring cells, counted through its data and then its parity.
type damaged struct {
	*Encoder
	run      []byte
	from, to int
}

func (d damaged) unlessLost(i int, cell []byte) []byte {
	if d.from <= i && i < d.to {
		return nil
	}
	return slices.Clone(cell)
}

func (d damaged) Data(i int) []byte {
	offset, size := d.Span(i)
	return d.unlessLost(i, d.run[offset:][:size])
}

func (d damaged) Parity(j int) []byte { return d.unlessLost(d.DataCells()+j, d.Encoder.Parity(j)) }

func (d damaged) isRebuilt() bool {
	for i := d.from; i < min(d.to, d.DataCells()); i++ {
		if offset, size := d.Span(i); !bytes.Equal(d.Rebuild(i%d.Lanes, d)[i], d.run[offset:][:size]) {
			return false
		}
	}
	return true
}

func TestAsManyNeighbouringCellsAsThereIsParityAreRebuilt(t *testing.T) {
	for _, test := range []struct {
		length   int64
		fraction float64
		burst    int64
	}{{1, 0.01, 0}, {5000, 0.001, 0}, {5000, 0.01, 1500}, {20001, 0.1, 0}, {3333, 1, 0}} {
		run := make([]byte, test.length)
		_, _ = rand.NewChaCha8([32]byte{}).Read(run)
		g := Plan(test.length, test.fraction, test.burst)
		e, err := NewEncoder(g)
		if err != nil || !g.IsValid() || float64(g.ParityCells()*g.Cell) < max(test.fraction*float64(test.length), float64(test.burst)) {
			t.Fatalf("%+v has the geometry %+v: %v", test, g, err)
		}
		for cell := range slices.Chunk(run, g.Cell) {
			if err := e.Add(cell); err != nil {
				t.Fatal(err)
			}
		}
		for from := range g.DataCells() {
			to := from + g.ParityCells()
			if !(damaged{e, run, from, to}).isRebuilt() || (damaged{e, run, from, to + 1}).isRebuilt() {
				t.Errorf("%+v: losing cells %d to %d is not just what can be rebuilt", g, from, to-1)
			}
		}
	}
}
