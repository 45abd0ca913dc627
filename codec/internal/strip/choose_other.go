//go:build !amd64

package strip

func newTransposer(lanes int) transposer { return plainTransposer(lanes) }
