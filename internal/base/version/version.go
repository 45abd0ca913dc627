// Package version names this build of the program.
package version

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"example.org/jlx/internal/base/cpu"
)

// Number is the release.
const Number = "0.1.0"

// commit is set by the Makefile, for builds that Go does not stamp.
var commit string

// Describe returns the release, the commit and the kernels in use.
func Describe() string {
	return fmt.Sprintf("jlx %s (commit %s, %s kernels, %s/%s, %s)", Number, revision(), cpu.Active(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}

func revision() string {
	if commit != "" {
		return commit
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			if setting.Key == "vcs.revision" {
				return setting.Value[:min(12, len(setting.Value))]
			}
		}
	}
	return "unknown"
}
