package rehash

import (
	"bytes"
	"crypto/sha256"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// messages returns two, each as runs that lie against guard pages.
func messages(t *testing.T) (all [][][]byte) {
	random := rand.NewChaCha8([32]byte{})
	for _, sizes := range [][]int{{minRun, 0, 7, minRun + 121, minRun - 1, 2*maxStep + 300}, {63, minRun + 1, 3 * minRun}} {
		var runs [][]byte
		for i, size := range sizes {
			runs = append(runs, fixture.Guarded(t, size, i > 0))
			random.Read(runs[i])
		}
		all = append(all, runs)
	}
	return all
}

func wantSHA256(t *testing.T, d *Digest, messages [][][]byte) {
	t.Helper()
	for i, runs := range messages {
		for _, run := range runs {
			d.Add(run)
		}
		if want := sha256.Sum256(slices.Concat(runs...)); !bytes.Equal(d.End(), want[:]) {
			t.Errorf("message %d has a wrong digest", i)
		}
	}
}

func TestDigestIsRightWhateverComesTheSecondTime(t *testing.T) {
	for name, change := range map[string]func(runs [][]byte, notes *Notes){
		"the same":                func([][]byte, *Notes) {},
		"a bit in the first half": func(runs [][]byte, _ *Notes) { runs[3][100] ^= 1 },
		"a bit in the other half": func(runs [][]byte, _ *Notes) { runs[5][maxStep+999] ^= 1 },
		"other runs":              func(runs [][]byte, _ *Notes) { runs[2] = nil },
		"wrong notes": func(_ [][]byte, notes *Notes) {
			for i := range notes.list {
				notes.list[i].state[i]++
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			all, notes := messages(t), new(Notes)
			wantSHA256(t, First(notes), all)
			change(all[0], notes)
			wantSHA256(t, Second(notes), all)
			wantSHA256(t, Second(new(Notes)), all)
		})
	}
}

func TestChecksumIsRightHoweverMuchIsHashedMeanwhile(t *testing.T) {
	all, random := messages(t), rand.NewChaCha8([32]byte{1})
	for _, size := range []int{0, checksumStep - 1, checksumStep, 2 * checksumStep, minRun + 5, 2 * maxStep, 5 * maxStep} {
		data, notes := fixture.Guarded(t, size, true), new(Notes)
		random.Read(data)
		for _, begin := range []func(*Notes) *Digest{First, Second} {
			if notes.ChecksumDuring(data, func() { wantSHA256(t, begin(notes), all) }) != Checksum(data) {
				t.Errorf("%d bytes have a wrong checksum", size)
			}
		}
	}
}

type countingHash struct {
	resumable
	bytes int
}

func (h *countingHash) Write(p []byte) (int, error) {
	h.bytes += len(p)
	return h.resumable.Write(p)
}

func TestKernelTakesTheLongRunsTheSecondTime(t *testing.T) {
	if activeKernels == nil {
		t.Skip("without the SHA extensions the kernel is untried")
	}
	all, notes := messages(t), new(Notes)
	wantSHA256(t, First(notes), all)
	d := Second(notes)
	plain := &countingHash{resumable: d.sha}
	d.sha = plain
	wantSHA256(t, d, all)
	if plain.bytes > minRun+1000 {
		t.Errorf("%d bytes were hashed without the kernel", plain.bytes)
	}
}

func BenchmarkDigest(b *testing.B) {
	run, notes := make([]byte, 1<<20), new(Notes)
	First(notes).Add(run)
	for name, notes := range map[string]*Notes{"first": new(Notes), "second": notes} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(run)))
			for b.Loop() {
				Second(notes).Add(run)
			}
		})
	}
}
