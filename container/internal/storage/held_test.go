package storage

import "testing"

func TestHeldFindsTheCutBeyondDamageWithFewReads(t *testing.T) {
	for _, count := range []int{0, 1, 40, 257, 100_000, MaxFrames} {
		for _, want := range []int{0, min(1, count), count / 3, count * 9 / 10, max(0, count-1), count} {
			asked := 0
			got := Held(count, func(index int) bool {
				asked++
				return index >= want || index > want/8 && index < want*3/4
			})
			if got != want || asked > 1024 {
				t.Errorf("of %d: got %d after %d reads, want %d", count, got, asked, want)
			}
		}
	}
}
