package driver

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

type handle windows.Handle

// startApart starts a process that the console's Ctrl+C does not reach, and appends the handles of two files to its arguments.
func startApart(cmd *exec.Cmd, lowPriority bool, replies, memory *os.File) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
	if lowPriority {
		cmd.SysProcAttr.CreationFlags |= windows.BELOW_NORMAL_PRIORITY_CLASS
	}
	for _, f := range []*os.File{replies, memory} {
		if err := windows.SetHandleInformation(windows.Handle(f.Fd()), windows.HANDLE_FLAG_INHERIT, windows.HANDLE_FLAG_INHERIT); err != nil {
			return err
		}
		cmd.SysProcAttr.AdditionalInheritedHandles = append(cmd.SysProcAttr.AdditionalInheritedHandles, syscall.Handle(f.Fd()))
	}
	cmd.Args = append(cmd.Args, fmt.Sprint(replies.Fd(), memory.Fd()))
	return cmd.Start()
}

// newSharedMemory returns a section of the paging file. The file serves only to hold its handle.
func newSharedMemory(size int) (*os.File, error) {
	section, err := windows.CreateFileMapping(windows.InvalidHandle, nil, windows.PAGE_READWRITE, 0, uint32(size), nil)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(section), "jlx-gpu"), nil
}

func (h handle) mapMemory(size int) ([]byte, error) {
	address, err := windows.MapViewOfFile(windows.Handle(h), windows.FILE_MAP_WRITE, 0, 0, uintptr(size))
	if err != nil {
		return nil, err
	}
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size), nil
}

func unmapMemory(memory []byte) { _ = windows.UnmapViewOfFile(uintptr(unsafe.Pointer(&memory[0]))) }
