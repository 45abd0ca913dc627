//go:build unix

package driver

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

// A handle is a file descriptor.
type handle int

// startApart starts a process that the terminal's Ctrl+C does not reach, and appends the handles of two files to its arguments.
func startApart(cmd *exec.Cmd, lowPriority bool, replies, memory *os.File) error {
	const niceness = 10
	cmd.ExtraFiles, cmd.Args = []*os.File{replies, memory}, append(cmd.Args, "3 4")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	err := cmd.Start()
	if err == nil && lowPriority {
		// On Linux only a group's priority reaches all threads.
		_ = unix.Setpriority(unix.PRIO_PGRP, cmd.Process.Pid, niceness)
	}
	return err
}

func newSharedMemory(size int) (*os.File, error) {
	f, err := namelessFile()
	if err != nil {
		return nil, err
	}
	if err := f.Truncate(int64(size)); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func (h handle) mapMemory(size int) ([]byte, error) {
	return unix.Mmap(int(h), 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
}

func unmapMemory(memory []byte) { _ = unix.Munmap(memory) }
