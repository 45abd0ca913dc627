package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// foreign finds, by the end of a kernel's name, what its processors may lack. Avo
// hands out the registers of AVX-512 once the first 16 are taken.
var foreign = map[string]*regexp.Regexp{
	"AVX2":   regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+|K\d)\b|AVX512\w+`),
	"AVX512": regexp.MustCompile(`AVX512(VBMI|VNNI|BITALG|VPOPCNT|IFMA)\w*|GFNI`),
}

// A processor that has more would run such a kernel without complaint.
func TestKernelsKeepToTheirInstructionSets(t *testing.T) {
	checked := 0
	err := filepath.WalkDir(".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, "_amd64.s") {
			return err
		}
		text, err := os.ReadFile(file)
		for kernel := range strings.SplitSeq(string(text), "\n// func ") {
			name, _, _ := strings.Cut(kernel, "(")
			for set, pattern := range foreign {
				if strings.HasSuffix(name, set) {
					checked++
					if found := pattern.FindString(kernel); found != "" {
						t.Errorf("%s in %s uses %s", name, file, found)
					}
				}
			}
		}
		return err
	})
	if err != nil || checked == 0 {
		t.Errorf("%d kernels were found, with the error %v", checked, err)
	}
}
