package sequence

import (
	"fmt"
	"slices"
	"strings"
)

// counter returns the one number that differs between names of one shape, or
// nil if they are not counted that simply.
func counter(names []name) []int64 {
	field := -1
	for _, n := range names {
		if n.shape != names[0].shape || len(n.numbers) != len(names[0].numbers) {
			return nil
		}
		for i, v := range n.numbers {
			if v != names[0].numbers[i] && i != field {
				if field >= 0 {
					return nil
				}
				field = i
			}
		}
	}
	if field < 0 {
		return nil
	}
	numbers := make([]int64, len(names))
	for i, n := range names {
		numbers[i] = n.numbers[field]
	}
	return numbers
}

// missing lists the first few numbers that a rising series lacks. An even
// step is no gap, and nor are the alternating steps of exposure pairs.
func missing(numbers []int64) string {
	const maxListed = 5
	if len(numbers) < 3 {
		return ""
	}
	steps := make([]int64, len(numbers)-1)
	for i := range steps {
		steps[i] = numbers[i+1] - numbers[i]
	}
	step := slices.Min(steps)
	if step < 1 || len(steps) >= 5 && slices.Equal(steps[2:], steps[:len(steps)-2]) {
		return ""
	}
	var gaps []string
	for i := 0; i < len(steps) && len(gaps) <= maxListed; i++ {
		switch first, last := numbers[i]+step, numbers[i+1]-step; {
		case first > last:
		case len(gaps) == maxListed:
			gaps = append(gaps, "and more")
		case first == last:
			gaps = append(gaps, fmt.Sprint(first))
		default:
			gaps = append(gaps, fmt.Sprintf("%d to %d", first, last))
		}
	}
	return strings.Join(gaps, ", ")
}
