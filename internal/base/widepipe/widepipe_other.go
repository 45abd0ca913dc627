//go:build !linux

package widepipe

import "syscall"

func widen(syscall.Conn) {}
