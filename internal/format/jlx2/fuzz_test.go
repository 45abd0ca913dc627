package jlx2

import (
	"io"
	"reflect"
	"slices"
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
		var out memoryFile
		w := must(NewWriter(&out, &s.Description))
		out.Reset()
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

// FuzzRepair gives made-up repair records right checksums, in a file that needs them.
func FuzzRepair(f *testing.F) {
	b := newBulky(f, 16, 4, RedundancyOf(1), true)
	sound := must(Open(f.Context(), inMemory(b.data)))
	g := sound.file.mended.(*mender).groupAt(0)
	f.Add(g.fields(0), g.sums, g.Parity(0), uint16(300))
	f.Fuzz(func(t *testing.T, fields, sums, cell []byte, damage uint16) {
		var out memoryFile
		w := must(NewWriter(&out, &b.Description))
		out.Reset()
		w.write(b.data[:g.end()])
		fields = slices.Clone(fields[:min(len(fields), 200)])
		w.record(kindRepair, fields, sums)
		for j := 1; j < 5 && len(fields) >= 8; j++ {
			fields[len(fields)-8] = byte(j)
			w.record(kindRepair, fields, cell)
		}
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		out.Bytes()[int(damage)%out.Len()] ^= 1
		exercise(t, out.Bytes())
	})
}

func FuzzDescription(f *testing.F) {
	d := newSample(f, codec.Fast, 1).Description
	d.Originals, d.Companions = append(d.Originals, Original{Name: "a.xml"}), 1
	d.Bursts, d.Omitted, d.Inexact, d.Redundancy = frame.Bursts{Length: 3}, []string{"sound"}, "scaled", RedundancyOf(1)
	f.Add(d.bytes())
	f.Fuzz(func(t *testing.T, body []byte) {
		d, err := parseDescription(body)
		if err != nil {
			return
		}
		if again, err := parseDescription(d.bytes()); err != nil || !reflect.DeepEqual(again, d) {
			t.Errorf("%+v is written as %+v: %v", d, again, err)
		}
	})
}
