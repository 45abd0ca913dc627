//go:build !nogui

package chooser

import (
	"fmt"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// An object is a COM interface, in the system's memory.
type object struct{ methods *[lastMethod + 1]uintptr }

// A method is a place in an object's table.
type method int

const (
	methodRelease method = 2
	lastMethod           = dialogGetResults
)

// call keeps alive and in place whatever its arguments point to.
//
//go:uintptrescapes
func (o *object) call(m method, args ...uintptr) error {
	result, _, _ := syscall.SyscallN(o.methods[m], append([]uintptr{uintptr(unsafe.Pointer(o))}, args...)...)
	return failure(result)
}

func (o *object) callWithText(m method, text string) error {
	wide, err := windows.UTF16PtrFromString(text)
	if err != nil {
		return err
	}
	return o.call(m, uintptr(unsafe.Pointer(wide)))
}

func (o *object) release() { _ = o.call(methodRelease) }

// An hresult is the failure of a COM call.
type hresult uint32

func (h hresult) Error() string { return fmt.Sprintf("%v (%#x)", windows.Errno(h), uint32(h)) }

func failure(result uintptr) error {
	if int32(result) < 0 {
		return hresult(result)
	}
	return nil
}

func guid(text string) *windows.GUID {
	id, _ := windows.GUIDFromString(text)
	return &id
}
