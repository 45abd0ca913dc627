package strip_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// Avo hands out the registers of AVX-512 once the first 16 are taken, and a
// machine that has them would run such a kernel without complaint.
func TestAVX2KernelsUseOnlyAVX2Registers(t *testing.T) {
	foreign, checked := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+|K\d)\b`), 0
	for _, file := range []string{"../jlx/kernels_amd64.s", "../lx2/kernels_amd64.s"} {
		for kernel := range strings.SplitSeq(string(must(os.ReadFile(file))), "\nTEXT ·") {
			if name, _, _ := strings.Cut(kernel, "(SB)"); strings.HasSuffix(name, "AVX2") {
				checked++
				if register := foreign.FindString(kernel); register != "" {
					t.Errorf("%s in %s uses %s", name, file, register)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("no kernel was found")
	}
}
