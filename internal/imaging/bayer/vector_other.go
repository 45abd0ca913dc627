//go:build !amd64 && !arm64

package bayer

func (*run[T]) interpolateVector() bool { return false }
