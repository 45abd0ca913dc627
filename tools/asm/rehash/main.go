// Rehash generates the kernels that take one run or two through SHA-256. A round has to wait
// for the one before it. Another run's round fits into that wait, and so does a CRC.
package main

//go:generate go run . -out ../../../internal/format/rehash/kernels_amd64.s

import (
	"math/big"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	blockSize  = 64
	vectorSize = 16
	rounds     = 64
	// checksumStep is the number of bytes that go into the CRC beside each block.
	checksumStep = 96
)

func main() {
	constants, bigEndian := roundConstants(), GLOBL("bigEndian", RODATA|NOPTR)
	for i := range vectorSize {
		DATA(i, U8(i^3))
	}
	hash("hashOneSHA", constants, bigEndian, "first")
	hash("hashTwoSHA", constants, bigEndian, "first", "second")
	extendedFeatures()
	Generate()
}

// roundConstants are the first 32 bits of the fractions of the primes' cube roots
// (FIPS 180-4, 4.2.2).
func roundConstants() Mem {
	table := GLOBL("roundConstants", RODATA|NOPTR)
	for prime, round := int64(2), 0; round < rounds; prime++ {
		if big.NewInt(prime).ProbablyPrime(0) {
			DATA(4*round, U32(cubeRoot(new(big.Int).Lsh(big.NewInt(prime), 3*32))))
			round++
		}
	}
	return table
}

// cubeRoot rounds down.
func cubeRoot(n *big.Int) (root int64) {
	for bit := int64(1) << 40; bit > 0; bit >>= 1 {
		if new(big.Int).Exp(big.NewInt(root|bit), big.NewInt(3), nil).Cmp(n) <= 0 {
			root |= bit
		}
	}
	return root
}

// A lane hashes one run. Its state lies at home between two blocks.
type lane struct {
	home, data Mem
	// state is ABEF and CDGH, and words are the next 16 of the message schedule.
	state [2]reg.VecVirtual
	words [4]reg.VecVirtual
}

func newLane(home, data Mem) *lane {
	l := &lane{home: home, data: data, state: [2]reg.VecVirtual{XMM(), XMM()}}
	for i, v := range l.state {
		VMOVDQU(home.Offset(i*vectorSize), v)
	}
	return l
}

func (l *lane) loadBlock(bigEndian Mem) {
	for i := range l.words {
		l.words[i] = XMM()
		VMOVDQU(l.data.Offset(i*vectorSize), l.words[i])
		VPSHUFB(bigEndian, l.words[i], l.words[i])
	}
	ADDQ(U8(blockSize), l.data.Base)
}

func (l *lane) fourRounds(constants Mem) {
	VPADDD(constants, l.words[0], reg.X0)
	SHA256RNDS2(reg.X0, l.state[0], l.state[1])
	VPSHUFD(U8(0b11_10), reg.X0, reg.X0)
	SHA256RNDS2(reg.X0, l.state[1], l.state[0])
}

// schedule replaces the four words that were used by those that come 16 later.
func (l *lane) schedule() {
	w, sevenBack := l.words, XMM()
	SHA256MSG1(w[1], w[0])
	VPALIGNR(U8(4), w[2], w[3], sevenBack)
	VPADDD(sevenBack, w[0], w[0])
	SHA256MSG2(w[3], w[0])
}

func (l *lane) endBlock() {
	for i, v := range l.state {
		VPADDD(l.home.Offset(i*vectorSize), v, v)
		VMOVDQU(v, l.home.Offset(i*vectorSize))
	}
}

func hash(name string, constants, bigEndian Mem, runs ...string) {
	TEXT(name, NOSPLIT, "func(states *[2][8]uint32, first, second []byte, crc uint32, other []byte, step int) uint32")
	crc, other, step := GP64(), Mem{Base: Load(Param("other").Base(), GP64())}, Load(Param("step"), GP64())
	Load(Param("crc"), crc.As32())
	states, left := Mem{Base: Load(Param("states"), GP64())}, Load(Param("first").Len(), GP64())
	var lanes []*lane
	for i, name := range runs {
		lanes = append(lanes, newLane(states.Offset(2*i*vectorSize), Mem{Base: Load(Param(name).Base(), GP64())}))
	}
	Label("block")
	for _, l := range lanes {
		l.loadBlock(bigEndian)
	}
	for round := 0; round < rounds; round += 4 {
		for _, l := range lanes {
			l.fourRounds(constants.Offset(4 * round))
		}
		for i := range lanes {
			if word := round/4*len(lanes) + i; 8*word < checksumStep*len(lanes) {
				CRC32Q(other.Offset(8*word), crc)
			}
		}
		for _, l := range lanes {
			if round+16 < rounds {
				l.schedule()
			}
			l.words = [4]reg.VecVirtual{l.words[1], l.words[2], l.words[3], l.words[0]}
		}
	}
	for _, l := range lanes {
		l.endBlock()
	}
	ADDQ(step, other.Base)
	SUBQ(U8(blockSize), left)
	JGT(LabelRef("block"))
	Store(crc.As32(), ReturnIndex(0))
	RET()
}

func extendedFeatures() {
	const leaf = 7
	TEXT("extendedFeatures", NOSPLIT, "func() uint32")
	MOVL(U32(leaf), reg.EAX)
	XORL(reg.ECX, reg.ECX)
	CPUID()
	Store(reg.EBX, ReturnIndex(0))
	RET()
}
