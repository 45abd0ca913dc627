//go:build !linux

package archive

import "os"

// dropCache does nothing here, so a file may be read back from memory.
func dropCache(*os.File) {}

func startFlush(*os.File, int64, int64) {}
