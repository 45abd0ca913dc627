package expgolomb

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestCodeWordsMatchThePublishedTable(t *testing.T) {
	for x, words := range map[uint32][3]string{
		0:  {"1", "10", "100"},
		1:  {"010", "11", "101"},
		2:  {"011", "0100", "110"},
		4:  {"00101", "0110", "01000"},
		5:  {"00110", "0111", "01001"},
		24: {"000011001", "00011010", "0011100"},
	} {
		for k, want := range words {
			var w Writer
			w.Unsigned(x, k)
			got := ""
			for _, b := range w.Bytes() {
				got += fmt.Sprintf("%08b", b)
			}
			if got != want+strings.Repeat("0", -len(want)&7) || Len(x, k) != len(want) {
				t.Errorf("%d in order %d is %s (%d bits), want %s", x, k, got, Len(x, k), want)
			}
		}
	}
}

func TestSignedValuesFoldPositiveFirst(t *testing.T) {
	for x, v := range []int32{0, 1, -1, 2, -2} {
		if Fold(v) != uint32(x) || Unfold(uint32(x)) != v {
			t.Errorf("Fold(%d) = %d and Unfold(%d) = %d", v, Fold(v), x, Unfold(uint32(x)))
		}
	}
}

func TestMixedValuesComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []uint32{MaxValue}
	for range 5000 {
		values = append(values, random.Uint32N(MaxValue)>>random.IntN(28))
	}
	w := NewWriter([]byte("head"))
	for i, x := range values {
		w.Unsigned(x, i%(MaxOrder+1))
		w.Signed(-int32(x/2), i%3)
		w.Bits(x&(1<<(i%20)-1), i%20)
		w.Flag(x&1 == 1)
	}
	r := NewReader(append(w.Bytes(), "tail"...)[len("head"):])
	for i, x := range values {
		if r.Unsigned(i%(MaxOrder+1)) != x || r.Signed(i%3) != -int32(x/2) || r.Bits(i%20) != x&(1<<(i%20)-1) || r.Flag() != (x&1 == 1) {
			t.Fatalf("value %d, %d, did not come back", i, x)
		}
	}
	if r.Failed() || string(r.Rest()) != "tail" {
		t.Errorf("failed: %v, rest: %q", r.Failed(), r.Rest())
	}
}

func TestWordsReadsWhatUnsignedDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 16 {
		var w Writer
		want := []uint16{0, math.MaxUint16}
		for range 200 {
			want = append(want, uint16(random.Uint32())>>random.IntN(16))
		}
		for _, x := range want {
			w.Unsigned(uint32(x), k)
		}
		w.Unsigned(math.MaxUint16+1, k)
		r, got := NewReader(w.Bytes()), make([]uint16, len(want))
		if !r.Words(got, k) || !slices.Equal(got, want) {
			t.Errorf("order %d gives %v, want %v", k, got, want)
		}
		if r.Words(got[:1], k) || r.Failed() {
			t.Errorf("order %d: a value of 17 bits was not read and refused", k)
		}
		if r.Words(got[:1], k) {
			t.Errorf("order %d: a value was read beyond the end", k)
		}
	}
}

func TestCutOrEndlessCodeFails(t *testing.T) {
	for _, in := range [][]byte{nil, {0x01}, {0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, 0xff}} {
		r := NewReader(in)
		r.Unsigned(0)
		if !r.Failed() || len(r.Rest()) != 0 {
			t.Errorf("%x was read as a code word", in)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add([]byte{0x0c, 0x80}, uint8(0))
	f.Fuzz(func(t *testing.T, in []byte, order uint8) {
		k := int(order % (MaxOrder + 1))
		r := NewReader(in)
		x := r.Unsigned(k)
		if used := len(in) - len(r.Rest()); !r.Failed() && used != (Len(x, k)+7)/8 {
			t.Errorf("%d in order %d took %d bytes", x, k, used)
		}
	})
}
