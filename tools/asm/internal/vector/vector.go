// Package vector lets one generator write a picture kernel for both AVX2 and
// AVX-512.
package vector

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A Set is an instruction set.
type Set struct {
	// Name ends the names of its kernels.
	Name string
	// Bytes is the width of a register.
	Bytes int
}

// Sets lists those that kernels are written for.
var Sets = []Set{{"AVX2", 32}, {"AVX512", 64}}

// Wide reports whether s is AVX-512.
func (s Set) Wide() bool { return s.Bytes == 64 }

// Lanes returns the number of 32-bit lanes.
func (s Set) Lanes() int { return s.Bytes / 4 }

// New returns a register.
func (s Set) New() reg.VecVirtual {
	if s.Wide() {
		return ZMM()
	}
	return YMM()
}

// Zero returns a register of zeros.
func (s Set) Zero() reg.VecVirtual {
	v := s.New()
	s.Xor(v, v, v)
	return v
}

// Xor is the exclusive or of whole registers.
func (s Set) Xor(a, b, to Op) {
	if s.Wide() {
		VPXORD(a, b, to)
	} else {
		VPXOR(a, b, to)
	}
}

// Constant returns a register with the same 32 bits in each lane.
func (s Set) Constant(bits uint32) reg.VecVirtual {
	r := GP32()
	MOVL(U32(bits), r)
	return s.Spread(r)
}

// Spread returns a register with a general register's 32 bits in each lane.
func (s Set) Spread(r reg.Register) reg.VecVirtual {
	v := s.New()
	VMOVD(r, v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return v
}

// Argument returns a register with a 32-bit parameter in each lane.
func (s Set) Argument(name string) reg.VecVirtual {
	place, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	v := s.New()
	VBROADCASTSS(place.Addr, v)
	return v
}

// Words returns a register with the low half of a 32-bit parameter in each 16-bit lane.
func (s Set) Words(name string) reg.VecVirtual {
	v := s.Argument(name)
	VPBROADCASTW(v.AsX(), v)
	return v
}

// Widen loads samples of size bytes into 32-bit lanes.
func (s Set) Widen(from Mem, size int) reg.VecVirtual {
	v := s.New()
	switch size {
	case 1:
		VPMOVZXBD(from, v)
	case 2:
		VPMOVZXWD(from, v)
	default:
		VMOVUPS(from, v)
	}
	return v
}

// Narrow stores 32-bit lanes as samples of size bytes, and spoils v.
func (s Set) Narrow(v reg.VecVirtual, to Mem, size int) {
	switch {
	case s.Wide() && size == 1:
		VPMOVDB(v, to)
	case s.Wide():
		VPMOVDW(v, to)
	default:
		high := XMM()
		VEXTRACTI128(U8(1), v, high)
		VPACKUSDW(high, v.AsX(), high)
		if size == 1 {
			VPACKUSWB(high, high, high)
			VMOVQ(high, to)
		} else {
			VMOVDQU(high, to)
		}
	}
}

// Begin starts a kernel, whose name ends with that of the set.
func (s Set) Begin(name, signature string) {
	TEXT(name+s.Name, NOSPLIT, "func("+signature+")")
	Pragma("noescape")
}

// Base returns the address of a slice parameter.
func Base(name string) reg.Register { return Load(Param(name).Base(), GP64()) }

// Len returns the length of a slice parameter.
func Len(name string) reg.Register { return Load(Param(name).Len(), GP64()) }

// Loop ends a kernel with a loop that counts by step up to count, which is a
// multiple of step and not zero.
func Loop(count reg.Register, step int, body func(i reg.Register)) {
	LoopNamed("loop", count, step, body)
}

// LoopNamed is Loop for a kernel that has several ways to end.
func LoopNamed(label string, count reg.Register, step int, body func(i reg.Register)) {
	i := GP64()
	XORQ(i, i)
	Label(label)
	body(i)
	ADDQ(U32(step), i)
	CMPQ(i, count)
	JB(LabelRef(label))
	VZEROUPPER()
	RET()
}

// At addresses element i, of size bytes, from base.
func At(base, i reg.Register, size int) Mem { return Mem{Base: base, Index: i, Scale: uint8(size)} }

// Apply returns a new register with the result of an instruction of two operands.
func (s Set) Apply(instruction any, a, b Op) reg.VecVirtual {
	v := s.New()
	// Avo gives a list of operands to the instructions that AVX-512 can mask.
	if masked, is := instruction.(func(...Op)); is {
		masked(a, b, v)
	} else {
		instruction.(func(_, _, _ Op))(a, b, v)
	}
	return v
}
