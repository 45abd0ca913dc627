//go:build !nogui && !darwin

package finder

func listen(opened chan<- []string) { close(opened) }
