package jlx2

import "example.org/jlx/frame"

// A Stamp is what a timeline says of one frame.
type Stamp struct {
	Number         frame.Number
	Time, Exposure frame.Time
}

// StampOf returns the stamp of a frame. An unknown time is zero.
func StampOf(t frame.Timeline, index int) Stamp {
	s := Stamp{Number: t.Number(index), Exposure: t.Exposure(index)}
	if at, known := t.Time(index); known {
		s.Time = at
	}
	return s
}

// A Cadence predicts stamps. A frame stores only its deviation, which is
// short, and needs no other frame to be understood.
type Cadence struct {
	First    Stamp
	Step     frame.Number
	Interval frame.Time
}

// A deviation is that of number, time and exposure. Its arithmetic wraps.
type deviation [3]int64

func (c Cadence) stamp(index int, d deviation) Stamp {
	return Stamp{
		Number:   c.First.Number + frame.Number(index)*c.Step + frame.Number(d[0]),
		Time:     c.First.Time + frame.Time(index)*c.Interval + frame.Time(d[1]),
		Exposure: c.First.Exposure + frame.Time(d[2]),
	}
}

func (c Cadence) deviation(index int, s Stamp) deviation {
	due := c.stamp(index, deviation{})
	return deviation{int64(s.Number - due.Number), int64(s.Time - due.Time), int64(s.Exposure - due.Exposure)}
}

// frameFields are the fields in the header of a frame record.
type frameFields struct {
	index int
	// keyDistance is how many frames back the key lies; 0 for a frame coded alone.
	keyDistance int
	deviation   deviation
}

// minFrameSize is the size of a frame record with the shortest fields and no body.
const minFrameSize = fieldsStart + 6 + 2*sumSize

func (f frameFields) appendTo(b *builder) {
	b.count(f.index, f.keyDistance)
	b.signed(f.deviation[:]...)
}

func (r record) frameFields() (f frameFields, ok bool) {
	f.index = r.fields.count(MaxFrames - 1)
	f.keyDistance = r.fields.count(f.index)
	for i := range f.deviation {
		f.deviation[i] = r.fields.signed()
	}
	return f, r.kind == kindFrame && !r.fields.failed
}
