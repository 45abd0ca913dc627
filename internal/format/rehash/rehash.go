// Package rehash computes SHA-256 faster when the same bytes come a second time.
//
// The first time, it notes the hash's state in the middle of each long run. The second
// time, it hashes both halves of the run at once, the later from that state. It keeps the
// result only if the earlier half ends in that very state. So every byte is hashed both
// times, and the digest is right whatever the notes say.
//
// SHA-256 leaves much of the processor idle, so both times a CRC of other bytes can be had
// at no cost.
package rehash

import (
	"crypto/sha256"
	"encoding"
	"encoding/binary"
	"hash"
	"hash/crc32"

	"example.org/jlx/internal/base/cpu"
)

const (
	// minRun is the shortest that is worth a note, and maxNotes bounds their memory.
	minRun   = 16 << 10
	maxNotes = 1 << 20
	// maxStep is the most bytes of a half that one call of the kernel takes.
	maxStep = 256 << 10
)

// A state is the words F, E, B, A, H, G, D and C, as the kernel holds them.
type state [8]uint32

// A kernel advances a state by a run of whole blocks, or both states by two runs of one length.
// No run is empty. In each round of blocks it also adds checksumStep bytes for each run to the
// register of a CRC-32C, from places in other that are step bytes apart.
type kernel func(states *[2]state, first, second []byte, crc uint32, other []byte, step int) uint32

// checksumStep keeps up with a frame whose words are packed to 12 bits.
const checksumStep = 96

// kernels has that for one run and that for two.
type kernels [2]kernel

// activeKernels is nil where there are none, and then no notes are taken.
var activeKernels = kernelsFor(cpu.Active())

// Notes are what a first hashing leaves for a second. They serve one goroutine at a time.
type Notes struct {
	list []note
	// sum is the checksum of what came before unsummed.
	sum      uint32
	unsummed []byte
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Checksum returns the CRC-32C of data.
func Checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

// ChecksumDuring calls work, and returns the [Checksum] of data. The Digests on these notes
// compute what they can of it while they hash.
func (n *Notes) ChecksumDuring(data []byte, work func()) uint32 {
	n.sum, n.unsummed = 0, data
	work()
	sum := crc32.Update(n.sum, castagnoli, n.unsummed)
	n.unsummed = nil
	return sum
}

// A note is the state after so many bytes, counted through all messages.
type note struct {
	position int64
	state    state
}

type resumable interface {
	hash.Hash
	encoding.BinaryAppender
	encoding.BinaryUnmarshaler
}

// A Digest hashes messages, one after another.
type Digest struct {
	sha     resumable
	kernels *kernels
	// length counts the bytes of this message, and position those of all.
	length, position int64
	notes            *Notes
	taking           bool
	following        []note
	saved            []byte
}

// First returns a Digest that takes notes.
func First(notes *Notes) *Digest {
	return &Digest{sha: sha256.New().(resumable), kernels: activeKernels, notes: notes, taking: true}
}

// Second returns a Digest that follows notes, which may be empty. They help where it is
// given the same runs as the first.
func Second(notes *Notes) *Digest {
	d := First(notes)
	d.taking, d.following = false, notes.list
	return d
}

// Add takes the next run of the message.
func (d *Digest) Add(run []byte) {
	if d.kernels == nil || len(run) < minRun || !d.taking && len(d.following) == 0 {
		d.addPlainly(run)
		return
	}
	head := int(-d.length & (sha256.BlockSize - 1))
	half := (len(run) - head) / 2 &^ (sha256.BlockSize - 1)
	d.addPlainly(run[:head])
	d.addHalves(run[head:][:half], run[head+half:][:half])
	d.addPlainly(run[head+2*half:])
}

// End returns the SHA-256 of the message, and begins the next.
func (d *Digest) End() []byte {
	sum := d.sha.Sum(nil)
	d.sha.Reset()
	d.length = 0
	return sum
}

func (d *Digest) addPlainly(run []byte) {
	d.sha.Write(run)
	d.count(run)
}

func (d *Digest) count(run []byte) {
	d.length += int64(len(run))
	d.position += int64(len(run))
}

func (d *Digest) addHalves(first, second []byte) {
	middle := d.position + int64(len(first))
	for len(d.following) > 0 && d.following[0].position < middle {
		d.following = d.following[1:]
	}
	states := [2]state{d.state()}
	noted := len(d.following) > 0 && d.following[0].position == middle
	if noted {
		states[1] = d.following[0].state
		d.advance(&states, first, second)
	} else {
		d.advance(&states, first, nil)
	}
	if d.taking && len(d.notes.list) < maxNotes {
		d.notes.list = append(d.notes.list, note{middle, states[0]})
	}
	if noted && states[0] == d.following[0].state {
		states[0] = states[1]
	} else {
		d.advance(&states, second, nil)
	}
	d.count(first)
	d.count(second)
	d.resume(states[0])
}

// advance hashes one run, if second is nil, or two. It sums what it can meanwhile.
func (d *Digest) advance(states *[2]state, first, second []byte) {
	run, step := d.kernels[1], 2*checksumStep
	if second == nil {
		run, step, second = d.kernels[0], checksumStep, first
	}
	for n := d.notes; len(first) > 0; {
		size := min(len(first), maxStep)
		if blocks := min(size/sha256.BlockSize, len(n.unsummed)/step); blocks > 0 {
			size = blocks * sha256.BlockSize
			n.sum, n.unsummed = ^run(states, first[:size], second[:size], ^n.sum, n.unsummed, step), n.unsummed[blocks*step:]
		} else {
			run(states, first[:size], second[:size], 0, nothing[:], 0)
		}
		first, second = first[size:], second[size:]
	}
}

// nothing is what a kernel sums when there is no more to sum.
var nothing [2 * checksumStep]byte

// The saved form of crypto/sha256 is a signature, the words A to H, a block, and the length.
const savedWords = 4

var savedOrder = [len(state{})]int{5, 4, 1, 0, 7, 6, 3, 2}

// state needs a whole number of blocks behind it.
func (d *Digest) state() (s state) {
	d.saved, _ = d.sha.AppendBinary(d.saved[:0])
	for i, word := range savedOrder {
		s[i] = binary.BigEndian.Uint32(d.saved[savedWords+4*word:])
	}
	return s
}

// resume edits the form that state saved, so the hash cannot refuse it.
func (d *Digest) resume(s state) {
	for i, word := range savedOrder {
		binary.BigEndian.PutUint32(d.saved[savedWords+4*word:], s[i])
	}
	binary.BigEndian.PutUint64(d.saved[len(d.saved)-8:], uint64(d.length))
	_ = d.sha.UnmarshalBinary(d.saved)
}
