package cpu

import "testing"

func TestAMissingInstructionSetIsAnError(t *testing.T) {
	for wish, want := range map[string]struct {
		level Level
		fails bool
	}{"": {AVX2, false}, "generic": {Generic, false}, "AVX2": {AVX2, false}, "avx512": {AVX2, true}, "neon": {AVX2, true}, "mmx": {AVX2, true}} {
		if level, err := choose(wish, []Level{Generic, AVX2}); level != want.level || (err != nil) != want.fails {
			t.Errorf("JLX_CPU=%s gives %s, %v", wish, level, err)
		}
	}
}
