package packing

// A Scheme says how samples of 10 or 12 bits share bytes. Archives store its number.
type Scheme int

// GenICam's Bayer formats are packed as the Mono format of the same suffix.
const (
	// BitStream has the most significant bit first, at any depth.
	BitStream Scheme = iota
	// Mono10p and Mono12p are GenICam's streams, with the least significant bit first.
	Mono10p
	Mono12p
	// Mono10Packed and Mono12Packed are GigE Vision's: the byte between the high
	// bytes of two samples has the low bits of both.
	Mono10Packed
	Mono12Packed
	// Chronos12 is Mono12p with the halves of that byte exchanged.
	Chronos12

	schemeCount
)

// Packing returns that of rows without padding. The scheme is not BitStream.
func (s Scheme) Packing() Packing { return Packing{Depth: groups[s].depth(), Scheme: s} }

// A group is the fewest samples of a scheme that fill whole bytes: one byte more than
// there are samples. Sample i lies in bytes i and i+1.
type group struct {
	samples int
	// Both convert as many whole groups as they can, and return the number of samples.
	unpack unpacker
	pack   func(dst []byte, src []uint16) int
}

const largestGroup = 4

var groups = [schemeCount]group{
	Mono10p:      {4, unpackMono10p, packMono10p},
	Mono12p:      {2, unpackMono12p, packMono12p},
	Mono10Packed: {2, unpackMono10Packed, packMono10Packed},
	Mono12Packed: {2, unpackMono12Packed, packMono12Packed},
	Chronos12:    {2, unpackChronos12, packChronos12},
}

func (g *group) depth() int { return 8 + 8/g.samples }

// bytes returns the size of whole groups of samples.
func (g *group) bytes(samples int) int { return samples + samples/g.samples }

// head returns which sample of its group begins skip bits into a byte, and how many
// of count samples from there belong to a group that began earlier.
func (g *group) head(skip, count int) (first, length int) {
	first = skip * g.samples / 8
	return first, min(count, (g.samples-first)%g.samples)
}

// readGroups fills dst from the samples that begin skip bits into src.
func (k *kernels) readGroups(s Scheme, dst []uint16, src []byte, skip int) {
	g := &groups[s]
	if first, length := g.head(skip, len(dst)); length > 0 {
		g.readPart(dst[:length], src, first)
		dst, src = dst[length:], src[length+1:]
	}
	for _, unpack := range [...]unpacker{k.schemes[s], g.unpack} {
		done := unpack(dst, src)
		dst, src = dst[done:], src[g.bytes(done):]
	}
	if len(dst) > 0 {
		g.readPart(dst, src, 0)
	}
}

// write adds src to the zeros that begin skip bits into dst.
func (g *group) write(dst []byte, src []uint16, skip int) {
	if first, length := g.head(skip, len(src)); length > 0 {
		g.writePart(dst, src[:length], first)
		dst, src = dst[length+1:], src[length:]
	}
	if done := g.pack(dst, src); done < len(src) {
		g.writePart(dst[g.bytes(done):], src[done:], 0)
	}
}

// readPart reads some samples of one group, from its sample first, with which src begins.
func (g *group) readPart(dst []uint16, src []byte, first int) {
	var stored [largestGroup + 1]byte
	var samples [largestGroup]uint16
	copy(stored[first:], src[:len(dst)+1])
	g.unpack(samples[:], stored[:])
	copy(dst, samples[first:])
}

// writePart is the inverse of readPart.
func (g *group) writePart(dst []byte, src []uint16, first int) {
	var stored [largestGroup + 1]byte
	var samples [largestGroup]uint16
	copy(samples[first:], src)
	g.pack(stored[:], samples[:])
	for i := range len(src) + 1 {
		dst[i] |= stored[first+i]
	}
}
