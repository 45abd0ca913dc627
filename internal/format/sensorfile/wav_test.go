package sensorfile

import (
	"encoding/binary"
	"math"
	"testing"
)

// An order writes binary files.
type order struct{ binary.ByteOrder }

var little, big = order{binary.LittleEndian}, order{binary.BigEndian}

// bytes takes numbers of a fixed size, and slices of them.
func (o order) bytes(values ...any) string {
	var data []byte
	for _, v := range values {
		var err error
		if data, err = binary.Append(data, o.ByteOrder, v); err != nil {
			panic(err)
		}
	}
	return string(data)
}

// wave has 1,000 samples a second, and a chunk of odd length before them.
func (o order) wave(code, channels, bits uint16, samples string) string {
	row := channels * bits / 8
	body := "WAVEfmt " + o.bytes(uint32(16), code, channels, uint32(1000), 1000*uint32(row), row, bits) +
		"note" + o.bytes(uint32(1)) + "x\x00data" + o.bytes(uint32(len(samples))) + samples
	return map[order]string{little: "RIFF", big: "RIFX"}[o] + o.bytes(uint32(len(body))) + body
}

const halves = "Channel 1[] 0+0.001: -1 0.5"

var wavReadings = []reading{
	{"two channels", little.wave(1, 2, 16, little.bytes([]int16{-32768, 0, 16384, -8192})), halves + "; Channel 2[] 0+0.001: 0 -0.25", ""},
	{"8 bits", little.wave(1, 1, 8, "\x00\xc0"), halves, ""},
	{"24 bits", little.wave(1, 1, 24, "\x00\x00\x80\x00\x00\x40"), halves, ""},
	{"big-endian", big.wave(1, 1, 32, big.bytes([]int32{math.MinInt32, 1 << 30})), halves, ""},
	{"floating point", little.wave(3, 1, 32, little.bytes([]float32{-7, float32(math.Inf(1)), 2})), "Channel 1[] 0+0.001: -7 NaN 2", ""},
	{"a chunk after the samples", little.wave(1, 1, 8, "\x00\xc0") + "LIST\x02\x00\x00\x00ab", halves, ""},
	{"no length", little.wave(1, 1, 8, "") + "\x00\xc0", halves, "no length"},
	{"cut short", little.wave(1, 1, 8, "\x00\xc0\x01")[:56], halves, "2 of its 3 samples"},
}

var wavRefusals = []refusal{
	{little.wave(0x55, 1, 8, "mp3"), "save it as PCM"},
	{little.wave(1, 0, 16, "ab"), "damaged"},
	{little.wave(1, 1, 16, "ab")[:40], "ends before its samples"},
}

func TestWAVGivesPartsOfFullScale(t *testing.T) {
	checkReadings(t, wavReadings)
	checkRefusals(t, wavRefusals)
}

func FuzzWAV(f *testing.F) { fuzz(f, wavReadings, wavRefusals) }
