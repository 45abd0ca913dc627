package inflate

import (
	"bytes"
	"compress/zlib"
	"context"
	"hash/adler32"
	"io"
	"math/rand/v2"
	"testing"

	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// Each content appends some bytes to those before.
var contents = map[string]func(*rand.Rand, []byte) []byte{
	"noise":       func(r *rand.Rand, p []byte) []byte { return append(p, byte(r.Uint32())) },
	"residuals":   func(r *rand.Rand, p []byte) []byte { return append(p, byte(int(3*r.NormFloat64()))) },
	"long words":  func(r *rand.Rand, p []byte) []byte { return append(p, byte(int(9*r.ExpFloat64()))) },
	"flat":        func(_ *rand.Rand, p []byte) []byte { return append(p, 0xff) },
	"near copies": func(r *rand.Rand, p []byte) []byte { return appendCopy(r, p, 20) },
	"far copies":  func(r *rand.Rand, p []byte) []byte { return appendCopy(r, p, 1<<r.IntN(16)) },
}

func appendCopy(r *rand.Rand, p []byte, farthest int) []byte {
	for range 1 + r.IntN(12) {
		p = append(p, byte(r.Uint32()))
	}
	distance := 1 + r.IntN(min(farthest, len(p)))
	for range r.IntN(1 << r.IntN(10)) {
		p = append(p, p[len(p)-distance])
	}
	return p
}

func compress(random *rand.Rand, content string, size, level int) (plain, stream []byte) {
	for len(plain) < size {
		plain = contents[content](random, plain)
	}
	var out bytes.Buffer
	w, _ := zlib.NewWriterLevel(&out, level)
	w.Write(plain[:size/3])
	w.Flush()
	w.Write(plain[size/3 : size])
	w.Close()
	return plain[:size], out.Bytes()
}

func guarded(t *testing.T, p []byte, atEnd bool) []byte {
	g := fixture.Guarded(t, len(p), atEnd)
	copy(g, p)
	return g
}

// compare requires that a stream is taken exactly when the library takes it, with the same bytes.
func compare(t *testing.T, k *kernels, dst, stream []byte) {
	t.Helper()
	var want []byte
	rest := bytes.NewReader(stream)
	r, err := zlib.NewReader(rest)
	if err == nil {
		want, err = io.ReadAll(io.LimitReader(r, int64(len(dst)+1)))
	}
	isSound := err == nil && len(want) == len(dst) && isHeader(stream[0], stream[1])
	size, ok := k.zlib(t.Context(), dst, stream)
	if ok != isSound || ok && (!bytes.Equal(dst, want) || size != len(stream)-rest.Len()) {
		t.Fatalf("%d bytes from %d of %d: taken is %v, and the library gives %d bytes and %v", len(dst), size, len(stream), ok, len(want), err)
	}
}

func TestEveryKindOfBlockExpandsBetweenGuardPages(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, set cpu.Level) {
		for content := range contents {
			random := rand.New(rand.NewPCG(1, 2))
			for _, level := range []int{zlib.HuffmanOnly, zlib.NoCompression, zlib.BestSpeed, 4} {
				for i, size := range []int{1, 40, 700, 5000, 70000} {
					plain, stream := compress(random, content, size, level)
					dst := fixture.Guarded(t, size, i%2 == 0)
					used, ok := kernelsFor(set).zlib(t.Context(), dst, guarded(t, stream, i%2 == 0))
					if !ok || used != len(stream) || !bytes.Equal(dst, plain) {
						t.Fatalf("%s, %d bytes at level %d: taken is %v, after %d bytes of %d", content, size, level, ok, used, len(stream))
					}
				}
			}
		}
	})
}

func TestDamageIsRefusedAsByTheLibrary(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, set cpu.Level) {
		for content := range contents {
			random, k := rand.New(rand.NewPCG(3, 4)), kernelsFor(set)
			for _, atEnd := range []bool{false, true} {
				plain, stream := compress(random, content, 3000, 4)
				dst, src := fixture.Guarded(t, len(plain), atEnd), guarded(t, stream, atEnd)
				compare(t, k, dst[1:], src)
				compare(t, k, make([]byte, len(dst)+1), src)
				for range 60 {
					compare(t, k, dst, src[:random.IntN(len(src))])
					src[random.IntN(len(src))] ^= 1 << random.IntN(8)
					compare(t, k, dst, src)
					copy(src, stream)
				}
			}
		}
	})
}

func TestChecksumOfTheHighestBytesDoesNotOverflow(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, set cpu.Level) {
		for _, size := range []int{1, 31, 32, 4096, 100001} {
			p := guarded(t, bytes.Repeat([]byte{0xff}, size), true)
			if got, want := kernelsFor(set).checksum(p), adler32.Checksum(p); got != want {
				t.Errorf("%d bytes: %x, want %x", size, got, want)
			}
		}
	})
}

func TestCancellingStopsExpansion(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plain, stream := compress(rand.New(rand.NewPCG(1, 2)), "flat", 1000, 4)
	if _, ok := Zlib(ctx, plain, stream); ok {
		t.Error("the stream was expanded")
	}
}

func FuzzZlib(f *testing.F) {
	for content := range contents {
		plain, stream := compress(rand.New(rand.NewPCG(1, 2)), content, 1500, 4)
		f.Add(stream, uint16(len(plain)))
	}
	f.Fuzz(func(t *testing.T, stream []byte, size uint16) {
		for _, set := range cpu.Supported() {
			compare(t, kernelsFor(set), make([]byte, size), stream)
		}
	})
}
