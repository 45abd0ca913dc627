// Package rehash computes SHA-256 faster when the same bytes come a second time.
//
// The first time, it notes the hash's state in the middle of each long run. The second
// time, it hashes both halves of the run at once, the later from that state. It keeps the
// result only if the earlier half ends in that very state. So every byte is hashed both
// times, and the digest is right whatever the notes say.
package rehash

import (
	"crypto/sha256"
	"encoding"
	"encoding/binary"
	"hash"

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

// A pairKernel advances each state by a run of whole blocks. The runs are equally long, and not empty.
type pairKernel func(states *[2]state, first, second []byte)

// activeKernel is nil where there is none, and then no notes are taken.
var activeKernel = kernelFor(cpu.Active())

// Notes are what a first hashing leaves for a second.
type Notes struct{ list []note }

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
	sha    resumable
	kernel pairKernel
	// length counts the bytes of this message, and position those of all.
	length, position int64
	taking           *Notes
	following        []note
	saved            []byte
}

// First returns a Digest that takes notes.
func First(notes *Notes) *Digest {
	return &Digest{sha: sha256.New().(resumable), kernel: activeKernel, taking: notes}
}

// Second returns a Digest that follows notes, which may be nil. They help where it is
// given the same runs as the first.
func Second(notes *Notes) *Digest {
	d := First(nil)
	if notes != nil {
		d.following = notes.list
	}
	return d
}

// Add takes the next run of the message.
func (d *Digest) Add(run []byte) {
	if d.kernel == nil || len(run) < minRun {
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
	if len(d.following) > 0 && d.following[0].position == middle && d.addAtOnce(first, second, d.following[0].state) {
		return
	}
	d.addPlainly(first)
	if d.taking != nil && len(d.taking.list) < maxNotes {
		d.taking.list = append(d.taking.list, note{middle, d.state()})
	}
	d.addPlainly(second)
}

// addAtOnce reports false, and changes nothing, if the first half does not end in the state between.
func (d *Digest) addAtOnce(first, second []byte, between state) bool {
	states := [2]state{d.state(), between}
	for from := 0; from < len(first); from += maxStep {
		to := min(from+maxStep, len(first))
		d.kernel(&states, first[from:to], second[from:to])
	}
	if states[0] != between {
		return false
	}
	d.count(first)
	d.count(second)
	d.resume(states[1])
	return true
}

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
