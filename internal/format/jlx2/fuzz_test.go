package jlx2

import (
	"bytes"
	"io"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
)

// exercise reads all that a file offers, unless that is much.
func exercise(t *testing.T, data []byte) {
	r, err := Open(t.Context(), inMemory(data))
	if err != nil || r.Info().Frames*r.Info().Size() > 1<<20 || r.Description().Packing.Stride > 1<<10 {
		return
	}
	for i := range r.Info().Frames {
		StampOf(r.Info().Timeline, i)
		_, _ = frame.Read(t.Context(), r, i)
	}
	_, _ = r.Audit(t.Context())
	_, _ = rebuilt(t, r)
}

func FuzzOpen(f *testing.F) {
	s := newSample(f, codec.Fast, 4)
	f.Add(s.data)
	f.Add(s.data[:s.ends[2]])
	f.Fuzz(exercise)
}

// FuzzRecords reaches the parsers behind the checksums, by giving made-up
// contents right ones.
func FuzzRecords(f *testing.F) {
	s := newSample(f, codec.Fast, 1)
	r := must(Open(f.Context(), inMemory(s.data)))
	script, _ := io.ReadAll(r.script(f.Context()))
	block := must(must(r.Description().NewCodec()).Encode(f.Context(), nil, s.frames[0].Pix, nil))
	f.Add(s.bytes(), []byte{0, 0, 0, 0, 0}, block, []byte(nil), script)
	f.Add(s.bytes(), []byte{1, 1, 0, 0, 0}, block, []byte{9, 9, 0, 0, 0}, script)
	f.Fuzz(func(t *testing.T, description, fields, block, page, script []byte) {
		var out bytes.Buffer
		w := must(NewWriter(io.Discard, &s.Description))
		w.out.Reset(&out)
		w.size, w.encoded, w.seed = 0, description, seedOf(description)
		w.write([]byte(signature))
		w.record(kindDescription, nil, description)
		_ = w.WriteFrame(Stamp{}, 0, block)
		w.record(kindFrame, fields[:min(len(fields), 200)], block)
		if len(page) > 0 {
			w.page = append(w.page, page...)
			w.frames++
		}
		chunks := scriptWriter{w: w}
		chunks.write(script)
		chunks.flush()
		if err := w.Finish(); err != nil {
			t.Fatal(err)
		}
		exercise(t, out.Bytes())
		exercise(t, out.Bytes()[:out.Len()-1])
	})
}
