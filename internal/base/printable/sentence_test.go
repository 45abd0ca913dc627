package printable

import (
	"testing"
)

func TestOnlyTheFirstCapitalIsLoweredInASentence(t *testing.T) {
	for title, want := range map[string]string{"": "", "Channel Kraft": "channel Kraft", "CFC of F": "CFC of F"} {
		if got := InSentence(title); got != want {
			t.Errorf("%q becomes %q, want %q", title, got, want)
		}
	}
}
