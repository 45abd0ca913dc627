// Package interleave mixes independent sequences of instructions.
//
// A processor looks only about a hundred instructions ahead. While it waits on
// a long chain of dependent ones, it does other work only if that work is
// written between them.
package interleave

import (
	"cmp"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A group is a run of instructions that stays together.
type group struct {
	nodes []ir.Node
	// at is its place in the whole, from 0 to 1.
	at float64
}

// Emit runs each sequence, and spreads what it emits evenly over the whole. No
// sequence may branch, or use what another writes.
func Emit(c *build.Context, sequences ...func()) {
	file, _ := c.Result()
	functions := file.Functions()
	f := functions[len(functions)-1]
	var groups []group
	start := len(f.Nodes)
	for _, sequence := range sequences {
		sequence()
		groups = append(groups, cut(f.Nodes[start:])...)
		f.Nodes = f.Nodes[:start]
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(a.at, b.at) })
	for _, g := range groups {
		f.Nodes = append(f.Nodes, g.nodes...)
	}
}

// cut ends a group at each vector instruction, so that the flags and the general
// registers that lead up to one are not held across another sequence's work.
func cut(nodes []ir.Node) (groups []group) {
	var pending []ir.Node
	for i, n := range nodes {
		instruction, ok := n.(*ir.Instruction)
		if ok {
			pending = append(pending, n)
		}
		if ok && slices.ContainsFunc(instruction.Operands, isVector) || i == len(nodes)-1 {
			groups, pending = append(groups, group{nodes: pending}), nil
		}
	}
	for i := range groups {
		groups[i].at = (float64(i) + 0.5) / float64(len(groups))
	}
	return groups
}

func isVector(o operand.Op) bool {
	r, ok := o.(reg.Register)
	return ok && r.Kind() != reg.KindGP
}
