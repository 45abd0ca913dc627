package opencl

import (
	"os"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// Without cgo, purego would have the linker make a program that needs the C library.
func TestStaticProgramHasNoLoader(t *testing.T) {
	for cgo, want := range map[string]bool{"0": false, "1": true} {
		list := fixture.Command(t, "go", "list", "-tags", "nogui", "-deps", "example.org/jlx")
		list.Env = append(os.Environ(), "GOOS=linux", "CGO_ENABLED="+cgo)
		deps, err := list.Output()
		if got := strings.Contains(string(deps), "purego"); err != nil || got != want {
			t.Errorf("with CGO_ENABLED=%s, purego is linked: %v (%v)", cgo, got, err)
		}
	}
}
