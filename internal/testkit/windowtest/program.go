// Package windowtest drives the real window in tests: it runs the program on a
// virtual screen of its own, presses keys, moves the pointer and reads pixels.
package windowtest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// ProgramVariable names a built program to test. Without it, one is built.
const ProgramVariable = "JLX_TEST_PROGRAM"

// buildFolder is set by Main, and removed when the tests have run.
var buildFolder string

// Main runs a package's tests. Call it from TestMain.
func Main(m *testing.M) {
	var err error
	if buildFolder, err = os.MkdirTemp("", "jlx-windowtest"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(buildFolder)
	m.Run()
}

var build = sync.OnceValues(func() (string, error) {
	if path := os.Getenv(ProgramVariable); path != "" {
		return filepath.Abs(path)
	}
	return buildAs("jlx", "migrated_fynedo")
})

var buildProbed = sync.OnceValues(func() (string, error) { return buildAs("jlx-probed", "migrated_fynedo,window") })

func buildAs(name, tags string) (string, error) {
	path := filepath.Join(buildFolder, name)
	cmd := exec.Command("go", "build", "-tags", tags, "-ldflags", "-s -w", "-o", path, "example.org/jlx")
	if _, err := exec.LookPath("clang"); err == nil && os.Getenv("CC") == "" {
		// gcc takes many minutes over Fyne's OpenGL bindings.
		cmd.Env = append(os.Environ(), "CC=clang")
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the program: %w\n%s", err, output)
	}
	return path, nil
}

// Program returns the path of the program under test.
func Program(t testing.TB) string {
	t.Helper()
	path, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Run runs a command of the program that needs no window, and returns its output.
func Run(t testing.TB, args ...string) []byte {
	t.Helper()
	return output(t, fixture.Command(t, Program(t), args...))
}

func output(t testing.TB, cmd *exec.Cmd) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, &stderr)
	}
	return stdout
}
