//go:build !amd64

package bayer

func (*run[T]) interpolateVector() bool { return false }
