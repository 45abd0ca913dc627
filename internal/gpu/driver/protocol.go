// Package driver is the process in which OpenCL runs, and the messages that it takes.
//
// A graphics driver may crash, hang, print, or replace the handlers of signals. In a
// process of its own, none of that reaches the user's work. That process is this program,
// started again. Requests come on its standard input and replies go through a pipe, both
// as gob; blocks and pixels pass through memory that the two share.
package driver

import "example.org/jlx/internal/base/offload"

// A Setup is the first message. Its Reply has the Device.
type Setup struct {
	// Kernel is the source of decode_band.
	Kernel string
	// Wanted is empty, or a part of the device's name.
	Wanted string
	// Each lane does one job at a time, and has two slots of the shared memory.
	Lanes, SlotSize int
	// Memory bounds what all buffers take of the computer's own.
	Memory int64
}

// SharedSize returns the length of the shared memory.
func (s Setup) SharedSize() int { return s.Lanes * len(Slots{}) * s.SlotSize }

// Slots are used in turn, so that one is copied by the processor and the other by the device.
type Slots [2][]byte

// Slots returns a lane's part of the shared memory.
func (s Setup) Slots(shared []byte, lane int) (slots Slots) {
	for i := range slots {
		slots[i] = shared[(lane*len(slots)+i)*s.SlotSize:][:s.SlotSize]
	}
	return slots
}

// Of returns the slot of the nth piece or band.
func (s Slots) Of(n int) []byte { return s[n%len(s)] }

// A Step is a part of a job. They come in this order, and a job may be given up after any.
type Step int

const (
	// Begin gives the Grid and the Lengths. The reply has the Shape.
	Begin Step = iota
	// Upload takes Size bytes of the stream from their slot. The stream is the blocks, each
	// padded to [PaddedLength], and its pieces but the last fill a slot.
	Upload
	// Download leaves a band in its slot: some rows of each frame in turn.
	Download
	// Finish has Sound in its reply.
	Finish
)

// PaddedLength returns the bytes that a block takes in the stream.
func PaddedLength(length int) int { return (length + 3) &^ 3 }

// A Request is a step for a lane. The lane gets no other until it has replied.
type Request struct {
	Lane int
	Step Step

	Grid    offload.Grid
	Lengths []int
	// Number counts the job's pieces or bands from 0.
	Number, Size int
}

// A Reply answers a Setup or a Request. After a Failure the process is of no more use.
type Reply struct {
	Lane    int
	Failure string

	Device Device
	Shape  Shape
	Sound  []bool
}

// A Device is the one that was chosen.
type Device struct {
	Name string
	// Memory is the most that the buffers will take of the computer's own.
	Memory int64
}

// A Shape is the way that a job is done.
type Shape struct {
	// Frames counts those of the first that there is room for, and may be 0.
	Frames int
	// BandRows is the height of each band but the last.
	BandRows int
}

// Bands returns the number of them in a frame.
func (s Shape) Bands(g offload.Grid) int { return (g.Height + s.BandRows - 1) / s.BandRows }

// Band returns the rows of the nth.
func (s Shape) Band(g offload.Grid, n int) (first, rows int) {
	return n * s.BandRows, min(s.BandRows, g.Height-n*s.BandRows)
}
