package scene

import (
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

// Python returns an interpreter that has a module, or skips the test.
func Python(tb testing.TB, module string) string {
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if fixture.Command(tb, python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	tb.Skip("needs Python with " + module)
	return ""
}
