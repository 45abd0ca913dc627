// Package reference is a second decoder of JLX2 files, written from docs/jlx-formats.md and the pages in docs/codecs
// alone. Its tests prove that those pages are enough to read an archive without this program.
//
// It is simple and slow, holds the whole file in memory, and shares no code with the program. Keep it so: when a format
// changes, change the page first, and then this package from the page. Quoted names in comments are the pages' sections.
package reference

// Recording is a JLX2 file whose records have been found.
type Recording struct {
	Description
	Frames []Frame // in order of index, without the lost ones

	chunks []record // the S records, in the file's order
}

// brokenRule is the error for a file that departs from its page.
type brokenRule string

func (r brokenRule) Error() string { return "the file breaks a rule of its format: " + string(r) }

// require states a rule of a page. It unwinds to catch, so that the steps between the rules read as they do on the page.
func require(holds bool, rule brokenRule) {
	if !holds {
		panic(rule)
	}
}

// catch is deferred by each exported function, and makes a broken rule its error.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case brokenRule:
		*err = cause
	default:
		panic(cause)
	}
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func clamp(v, low, high int) int { return min(max(v, low), high) }

// unfold turns 0, 1, 2, 3, 4 … into 0, −1, 1, −2, 2 ….
func unfold(m int) int {
	if m%2 == 0 {
		return m / 2
	}
	return -(m + 1) / 2
}
