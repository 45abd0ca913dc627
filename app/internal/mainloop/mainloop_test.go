//go:build !nogui

package mainloop

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2/test"
)

// Fyne's test driver runs fyne.Do on the caller's goroutine, as the real one does
// once its loop has ended.
func TestWorkRunsOnlyInATurnOfTheLoop(t *testing.T) {
	test.NewTempApp(t)
	var ran []int
	Do(func() {
		ran = append(ran, 1)
		Do(func() { ran = append(ran, 3) })
	})
	Do(func() { ran = append(ran, 2) })
	for turn, want := range [][]int{nil, {1, 2}, {1, 2, 3}} {
		if !slices.Equal(ran, want) {
			t.Errorf("after %d turns, ran %v, want %v", turn, ran, want)
		}
		if worked := Turn(); worked != (turn < 2) {
			t.Errorf("turn %d reports %v", turn, worked)
		}
	}
}
