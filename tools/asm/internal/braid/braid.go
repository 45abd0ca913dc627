// Package braid interleaves independent runs of instructions.
//
// A processor looks only about a hundred instructions ahead. While it waits on
// a long chain of dependent ones, it does other work only if that work is
// written between the chain's links.
package braid

import (
	"cmp"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A link is a run of instructions that stays together.
type link struct {
	nodes []ir.Node
	// at is its place in the braid, from 0 to 1.
	at float64
}

// Emit runs each strand, and spreads what it emits evenly over the whole. No
// strand may branch, or use what another writes.
func Emit(c *build.Context, strands ...func()) {
	file, _ := c.Result()
	functions := file.Functions()
	f := functions[len(functions)-1]
	var links []link
	start := len(f.Nodes)
	for _, strand := range strands {
		strand()
		links = append(links, cut(f.Nodes[start:])...)
		f.Nodes = f.Nodes[:start]
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.at, b.at) })
	for _, l := range links {
		f.Nodes = append(f.Nodes, l.nodes...)
	}
}

// cut ends a link at each vector instruction, so that the flags and the general
// registers that lead up to one are not held across another strand's work.
func cut(nodes []ir.Node) (links []link) {
	var pending []ir.Node
	for i, n := range nodes {
		instruction, ok := n.(*ir.Instruction)
		if ok {
			pending = append(pending, n)
		}
		if ok && slices.ContainsFunc(instruction.Operands, isVector) || i == len(nodes)-1 {
			links, pending = append(links, link{nodes: pending}), nil
		}
	}
	for i := range links {
		links[i].at = (float64(i) + 0.5) / float64(len(links))
	}
	return links
}

func isVector(o operand.Op) bool {
	r, ok := o.(reg.Register)
	return ok && r.Kind() != reg.KindGP
}
