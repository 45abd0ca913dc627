package strip

import (
	"encoding/binary"
	"fmt"

	"example.org/jlx/frame"
)

// The ways in which a block is damaged. A cut block cannot be told from one
// whose bits were changed, since either may lead to the other's symptom.
var (
	ErrWords = fmt.Errorf("the frame is %w: its code words are impossible or cut short", frame.ErrDamaged)
	ErrLong  = fmt.Errorf("the frame is %w: its data goes on after its last pixel", frame.ErrDamaged)
)

// A Reader takes bits from Data, most significant first. Zeros follow the data.
type Reader struct {
	Data []byte
	// Position counts the bits taken.
	Position int
}

// Peek returns the next 32 bits.
func (r *Reader) Peek() uint32 {
	var window uint64
	if i := r.Position >> 3; i+8 <= len(r.Data) {
		window = binary.BigEndian.Uint64(r.Data[i:])
	} else {
		var tail [8]byte
		copy(tail[:], r.Data[min(i, len(r.Data)):])
		window = binary.BigEndian.Uint64(tail[:])
	}
	return uint32(window << (r.Position & 7) >> 32)
}

// Length returns the number of bytes begun.
func (r *Reader) Length() int { return (r.Position + 7) >> 3 }

// A Writer appends bits to Data, most significant first.
type Writer struct {
	Data    []byte
	pending uint64
	count   uint
}

// Put appends a word of up to 32 bits.
func (w *Writer) Put(word, length int) {
	w.pending = w.pending<<(length&63) | uint64(word)
	w.count += uint(length)
	if w.count >= 32 {
		w.count -= 32
		w.Data = binary.BigEndian.AppendUint32(w.Data, uint32(w.pending>>(w.count&63)))
	}
}

// Finish pads the last byte with zeros and returns the data.
func (w *Writer) Finish() []byte {
	w.Put(0, int(-w.count&7))
	for ; w.count > 0; w.count -= 8 {
		w.Data = append(w.Data, byte(w.pending>>(w.count-8)))
	}
	return w.Data
}
