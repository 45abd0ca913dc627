package neon

import (
	"fmt"
	"slices"
	"strings"
)

// A register gets its number when the kernel is written.
type register struct {
	vector bool
	// low marks a vector that must be among the first 16.
	low    bool
	number int
	// list holds the registers that must be numbered in a row, if this is one of such.
	list []*register
}

type operand interface{ registers() []*register }

// An R is a general register.
type R struct{ register *register }

func (r R) registers() []*register { return []*register{r.register} }

func (r R) String() string { return fmt.Sprint("R", r.register.number) }

// Result adds a scalar instruction whose last operand, a new register, is left out of format.
func Result(format string, operands ...any) R {
	r := R{new(register)}
	Scalar(format+", %v", append(operands, r)...)
	return r
}

// A Lane is the size of a vector's elements, as instructions encode it.
type Lane uint32

// The lanes have 8, 16, 32 and 64 bits.
const (
	B Lane = iota
	H
	S
	D
)

func (l Lane) bits() int { return 8 << l }

func (l Lane) String() string { return "BHSD"[l : l+1] }

// A V is a vector register, seen as lanes of one size.
type V struct {
	register *register
	lane     Lane
}

func newV(lane Lane) V { return V{&register{vector: true}, lane} }

func (v V) registers() []*register { return []*register{v.register} }

func (v V) String() string {
	return fmt.Sprintf("V%d.%v%d", v.register.number, v.lane, 128/v.lane.bits())
}

// As returns the same register with other lanes.
func (v V) As(lane Lane) V { return V{v.register, lane} }

// Set has the latest instruction, which made result, write to v. That carries a
// value round a loop, or out of a branch.
func (v V) Set(result V) {
	latest := current().lines[len(current().lines)-1].registers
	if latest[0] != result.register {
		panic("the latest instruction did not make this result")
	}
	latest[0] = v.register
}

// A spelling is a vector register under another name, such as that of one lane.
type spelling struct {
	V
	format string
}

func (s spelling) String() string { return fmt.Sprintf(s.format, s.register.number) }

func (v V) float() spelling { return spelling{v, "F%d"} }

func (v V) element(i int) spelling { return spelling{v, fmt.Sprintf("V%%d.%v[%d]", v.lane, i)} }

// A list is vectors in consecutive registers.
type list []V

// listOf copies those of the vectors that already have a place in another list.
func listOf(vectors ...V) list {
	l := list(slices.Clone(vectors))
	if len(l) == 1 || slices.Equal(l[0].register.list, l.registers()) {
		return l
	}
	members := make([]*register, len(l))
	for i, v := range l {
		if v.register.list != nil {
			l[i] = Copy(v)
		}
		members[i], l[i].register.list = l[i].register, members
	}
	return l
}

func (l list) registers() (all []*register) {
	for _, v := range l {
		all = append(all, v.register)
	}
	return all
}

func (l list) String() string {
	var names []string
	for _, v := range l {
		names = append(names, v.String())
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// lastUses returns the last line that needs each register. One that is set before
// a loop and used in it is needed until the loop ends.
func lastUses(lines []line) map[*register]int {
	first, last, labels := map[*register]int{}, map[*register]int{}, map[string]int{}
	for i, l := range lines {
		for _, r := range l.registers {
			if _, seen := first[r]; !seen {
				first[r] = i
			}
			last[r] = i
		}
		if l.label != "" {
			labels[l.label] = i
		}
		top, loops := labels[l.target]
		for r := range first {
			if loops && first[r] < top && last[r] > top {
				last[r] = i
			}
		}
	}
	return last
}

// A bank holds, for each register of a kind, the first line at which it is free.
type bank []int

// take numbers registers in a row. Lists come from the top, where lone registers leave no gaps.
func (b bank) take(row []*register, at int, last map[*register]int) {
	for i := range len(b) - len(row) + 1 {
		if len(row) > 1 {
			i = len(b) - len(row) - i
		}
		if slices.Max(b[i:i+len(row)]) <= at {
			for j, r := range row {
				r.number, b[i+j] = i+j, last[r]+1
			}
			return
		}
	}
	panic("a kernel needs more registers than there are")
}

// allocate gives each register a number from its first line to its last.
func allocate(lines []line) {
	// R18 belongs to macOS and Windows, and R27 and those above it to Go.
	const platformRegister, firstOfGo = 18, 27
	general, vectors := make(bank, firstOfGo), make(bank, 32)
	general[platformRegister] = len(lines)
	last, numbered := lastUses(lines), map[*register]bool{}
	for i, l := range lines {
		for _, r := range l.registers {
			row := r.list
			if row == nil {
				row = []*register{r}
			}
			switch {
			case numbered[row[0]]:
			case r.low:
				vectors[:16].take(row, i, last)
			case r.vector:
				vectors.take(row, i, last)
			default:
				general.take(row, i, last)
			}
			numbered[row[0]] = true
		}
	}
}
