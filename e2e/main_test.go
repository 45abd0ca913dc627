//go:build window

// Package e2e tests the real window on a virtual screen: go test -tags window ./e2e
package e2e

import (
	"testing"

	"example.org/jlx/internal/testkit/windowtest"
)

func TestMain(m *testing.M) { windowtest.Main(m) }
