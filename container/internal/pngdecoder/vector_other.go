//go:build !amd64

package pngdecoder

import "example.org/jlx/internal/base/cpu"

func unfiltererFor(cpu.Level) unfilterer { return unfilterRows }
