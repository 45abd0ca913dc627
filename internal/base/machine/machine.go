// Package machine asks the system about its memory, drives and files.
package machine

import "github.com/KimMachineGun/automemlimit/memlimit"

// Memory returns the bytes of memory that the machine has, or that a container
// allows, or zero if that is unknown.
func Memory() int64 {
	total, _ := memlimit.FromSystem()
	if allowed, err := memlimit.FromCgroup(); err == nil && (total == 0 || allowed < total) {
		total = allowed
	}
	return int64(total)
}

// A Space is that of a file system, in bytes. Free is what this user may fill.
type Space struct{ Free, Total int64 }
