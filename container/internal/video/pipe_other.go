//go:build !linux

package video

import "os"

func widen(*os.File) {}
