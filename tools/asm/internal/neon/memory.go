package neon

import (
	"encoding/binary"
	"fmt"
)

// A Mem is an address: a register and an offset, which may be the name of a field.
type Mem struct {
	base   R
	offset string
}

func (m Mem) registers() []*register { return m.base.registers() }

func (m Mem) String() string { return fmt.Sprintf("%s(%v)", m.offset, m.base) }

// At returns the address so many bytes from r.
func (r R) At(offset int) Mem { return Mem{r, fmt.Sprint(offset)} }

// Field returns the address of a field, such as plane_length, of the struct at r.
func (r R) Field(name string) Mem { return Mem{r, name} }

// Plus returns the address so many bytes further.
func (m Mem) Plus(offset int) Mem { return Mem{m.base, fmt.Sprintf("%s%+d", m.offset, offset)} }

// Load returns 16 bytes of memory.
func Load(from Mem, lane Lane) V {
	v := newV(lane)
	Scalar("FMOVQ %v, %v", from, v.float())
	return v
}

// Store is the inverse of Load.
func Store(v V, to Mem) { Scalar("FMOVQ %v, %v", v.float(), to) }

// LoadNext loads count vectors, and moves the cursor past them.
func LoadNext(cursor R, lane Lane, count int) []V { return loadList(1, cursor, lane, count) }

// Deinterleave is LoadNext that deals the elements out to the vectors in turn.
func Deinterleave(cursor R, lane Lane, count int) []V { return loadList(count, cursor, lane, count) }

func loadList(ways int, cursor R, lane Lane, count int) []V {
	vectors := make([]V, count)
	for i := range vectors {
		vectors[i] = newV(lane)
	}
	Scalar("VLD%d.P %d(%v), %v", ways, 16*count, cursor, listOf(vectors...))
	return vectors
}

// StoreNext is the inverse of LoadNext.
func StoreNext(cursor R, vectors ...V) { storeList(1, cursor, vectors) }

// Interleave is the inverse of Deinterleave.
func Interleave(cursor R, vectors ...V) { storeList(len(vectors), cursor, vectors) }

func storeList(ways int, cursor R, vectors []V) {
	Scalar("VST%d.P %v, %d(%v)", ways, listOf(vectors...), 16*len(vectors), cursor)
}

// Gather returns the 32-bit entries of a table at four of the indices, from the lane first on.
func Gather(table R, indices V, first int) V {
	var entries [4]V
	for i := range entries {
		entries[i] = newV(S)
		Scalar("FMOVS (%v)(%v<<2), %v", table, Extract(indices, first+i), entries[i].float())
	}
	return ZIP1(ZIP1(entries[0], entries[1]).As(D), ZIP1(entries[2], entries[3]).As(D)).As(S)
}

// Extract returns one lane.
func Extract(v V, i int) R { return Result("VMOV %v", v.element(i)) }

// Spread returns a vector with the low bits of r in each lane.
func Spread(r R, lane Lane) V {
	v := newV(lane)
	Scalar("VDUP %v, %v", r, v)
	return v
}

// Constant returns a vector with the same value in each lane.
func Constant(value int, lane Lane) V {
	if lane <= H && value>>8 == 0 {
		code := [...]uint32{B: 0x4f00e400, H: 0x4f008400}[lane] | uint32(value>>5<<16|value&31<<5)
		return encode("MOVI", code, []V{newV(lane)}, whole(lane), immediate(value))
	}
	return Spread(Result("MOVD $%d", value), lane)
}

// Constants returns a vector with a value for each lane.
func Constants(lane Lane, value func(i int) int) V {
	var data [16]byte
	size := lane.bits() / 8
	for i := range data {
		data[i] = byte(value(i/size) >> (i % size * 8))
	}
	v, order := newV(lane), binary.LittleEndian
	Scalar("VMOVQ $%#016x, $%#016x, %v", order.Uint64(data[:]), order.Uint64(data[8:]), spelling{v, "V%d"})
	return v
}
