package sensorfile

import (
	"strings"
	"testing"
)

// A property has a text, or else a number.
type property struct {
	name, text string
	number     float64
}

func (o order) text(s string) string { return o.bytes(uint32(len(s))) + s }

// object is a channel with so many values of a type in each chunk.
func (o order) object(name string, code uint32, count uint64, properties ...property) string {
	return o.indexed(name, o.bytes(uint32(20), code, uint32(1), count), properties...)
}

func (o order) indexed(name, index string, properties ...property) string {
	s := o.text("/'Rig'/'"+name+"'") + index + o.bytes(uint32(len(properties)))
	for _, p := range properties {
		if p.text != "" {
			s += o.text(p.name) + o.bytes(uint32(32)) + o.text(p.text)
		} else {
			s += o.text(p.name) + o.bytes(uint32(10), p.number)
		}
	}
	return s
}

// segment adds the flags that follow from its contents.
func (o order) segment(flags uint32, data string, objects ...string) string {
	metadata := ""
	if objects != nil {
		flags, metadata = flags|2, o.bytes(uint32(len(objects)))+strings.Join(objects, "")
	}
	if o == big {
		flags |= 64
	}
	return "TDSm" + little.bytes(flags|8) + o.bytes(uint32(4713), uint64(len(metadata+data)), uint64(len(metadata))) + metadata + data
}

const newList, interleaved, daqmx = 4, 32, 128

var (
	millisecond = []property{{name: "wf_increment", number: 0.001}, {name: "wf_start_offset", number: -1}, {name: "unit_string", text: "N"}}
	doubled     = append([]property{{name: "NI_Number_Of_Scales", number: 2}, {name: "NI_Scale[1]_Scale_Type", text: "Linear"}, {name: "NI_Scale[1]_Linear_Input_Source"},
		{name: "NI_Scale[1]_Linear_Slope", number: 2}, {name: "NI_Scale[1]_Linear_Y_Intercept", number: 0.5}}, millisecond...)
)

func (o order) pair(flags uint32, count uint64, values ...int16) string {
	return o.segment(newList|flags, o.bytes(values), o.object("A", 2, count, millisecond...), o.object("B", 2, count, millisecond...))
}

// scaler is the index of a DAQmx channel of 16 bits, at an offset in rows of 4 bytes.
func scaler(offset uint32) string {
	return little.bytes(uint32(0x1269), int32(-1), uint32(1), uint64(2), []uint32{1, 3, 0, offset, 0, 0, 1, 4})
}

const pairValues = "A[N] -1+0.001: 1 2 3 4; B[N] -1+0.001: -1 -2 -3 -4"

var tdmsReadings = []reading{
	{"chunks", little.pair(0, 2, 1, 2, -1, -2, 3, 4, -3, -4), pairValues, ""},
	{"a segment without metadata", little.pair(0, 2, 1, 2, -1, -2) + little.segment(0, little.bytes([]int16{3, 4, -3, -4})), pairValues, ""},
	{"interleaved", little.pair(interleaved, 4, 1, -1, 2, -2, 3, -3, 4, -4), pairValues, ""},
	{"big-endian", big.pair(0, 4, 1, 2, 3, 4, -1, -2, -3, -4), pairValues, ""},
	{"a smaller last chunk", little.pair(0, 3, 1, 2, 3, -1, -2, -3, 4, -4), pairValues, ""},
	{"a changed index", little.pair(0, 3, 1, 2, 3, -1, -2, -3) + little.segment(0, little.bytes([]int16{4, -4}), little.object("B", 2, 1), little.object("A", 2, 1)), pairValues, ""},
	{"DAQmx", little.segment(newList|interleaved|daqmx, little.bytes([]int16{1, -1, 2, -2}), little.indexed("A", scaler(0), doubled...), little.indexed("B", scaler(2), doubled...)),
		"A[N] -1+0.001: 2.5 4.5; B[N] -1+0.001: -1.5 -3.5", ""},
	{"an unknown scale", little.segment(0, "\x07", little.object("T", 5, 1, append([]property{{name: "NI_Scale[0]_Scale_Type", text: "Thermocouple"}}, millisecond...)...)),
		"T[] -1+0.001: 7", "not supported (Thermocouple)"},
	{"a channel of times", little.segment(0, little.bytes([]float32{0, 2, 4, 7, 5, 6}), little.object("Time (ms)", 9, 3), little.object("F", 9, 3)), "F[] 0+0.002: 7 5 6", ""},
	{"no times", little.segment(0, "\x01\x00", little.object("Kim''s", 33, 2)), "Kim's[] untimed: 1 0", ""},
	{"LabVIEW's own interval", little.segment(0, "\x01\x00", little.object("F", 5, 2, property{name: "wf_increment", number: 1})), "F[] 0+1: 1 0", "for want of any"},
	{"text", little.segment(0, "\x02\x00\x00\x00ok\x07", little.indexed("Note", little.bytes(uint32(28), uint32(32), uint32(1), uint64(1), uint64(6))), little.object("F", 5, 1, millisecond...)),
		"F[N] -1+0.001: 7", "holding text"},
	{"cut short", little.pair(0, 4, 1, 2, 3, 4, -1, -2, -3, -4) + "TDSm\x08", pairValues, "cut short"},
}

var tdmsRefusals = []refusal{
	{"TDSh" + tdmsReadings[0].file[4:], "only the index"},
	{tdmsReadings[0].file[:60], "damaged before its first sample"},
	{little.segment(0, "\x01", little.object("F", 99, 1)), "unknown type"},
}

func TestTDMSReadsEachLayoutOfData(t *testing.T) {
	checkReadings(t, tdmsReadings)
	checkRefusals(t, tdmsRefusals)
}

func FuzzTDMS(f *testing.F) { fuzz(f, tdmsReadings, tdmsRefusals) }
