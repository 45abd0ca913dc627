package natural

import (
	"cmp"
	"testing"
)

func TestNamesAreInTheOrderThatAPersonExpects(t *testing.T) {
	ordered := []string{"", "2", "10", "a", "Shot", "shot", "shot 3", "shot01", "shot1", "shot1b", "Shot2", "shot10", "shot10_2", "shot10_11",
		"shot99999999999999999999", "shot100000000000000000000", "shots", "Ärger", "\xff"}
	for i, a := range ordered {
		for j, b := range ordered {
			if got := Compare(a, b); got != cmp.Compare(i, j) {
				t.Errorf("Compare(%q, %q) = %d", a, b, got)
			}
		}
	}
}
