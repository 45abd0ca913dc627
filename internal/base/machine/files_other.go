//go:build !linux && !darwin && !windows

package machine

import (
	"io/fs"
	"time"
)

// IsRemote cannot tell a network drive here.
func IsRemote(string) bool { return false }

// Changed returns when a file was last modified.
func Changed(stat fs.FileInfo) time.Time { return stat.ModTime() }
