// Package opencl calls the part of OpenCL 1.2 that the decoder needs. It loads the
// system's library at run time, so building takes no headers.
//
// Contexts, queues and programs are never released: they last as long as the process.
package opencl

import (
	"errors"
	"fmt"
	"unsafe"
)

// The reasons why there is no OpenCL.
var (
	ErrStatic  = errors.New("this build of the program is static, and cannot load OpenCL; use the build that has the window")
	ErrMissing = errors.New("OpenCL is not installed; install the graphics card's driver with its OpenCL part")
)

// A function is one of the library's, by its name in the standard.
type function struct {
	name    string
	address uintptr
}

var functions []*function

func declare(name string) *function {
	f := &function{name: name}
	functions = append(functions, f)
	return f
}

// Load comes before any other call.
func Load() error {
	library, err := openLibrary()
	if errors.Is(err, ErrStatic) {
		return err
	}
	if err != nil {
		return ErrMissing
	}
	for _, f := range functions {
		if f.address, err = lookUp(library, f.name); err != nil {
			return fmt.Errorf("the OpenCL library lacks %s; update the graphics card's driver", f.name)
		}
	}
	return nil
}

// A status is a function's cl_int result.
type status int32

var statusNames = map[status]string{
	-2: "the device is not available", -3: "the driver has no compiler", -4: "the device is out of memory",
	-5: "the device is out of resources", -6: "the computer is out of memory", -11: "the kernel does not compile",
}

func (f *function) failure(s status) error {
	if s == 0 {
		return nil
	}
	if name, known := statusNames[s]; known {
		return fmt.Errorf("%s (error %d of %s)", name, s, f.name)
	}
	return fmt.Errorf("error %d of %s", s, f.name)
}

// call is for a function that returns its status.
//
//go:uintptrescapes
func (f *function) call(args ...uintptr) error {
	return f.failure(status(callAddress(f.address, args)))
}

// create is for a function that returns an object, and takes a place for its status after args.
//
//go:uintptrescapes
func (f *function) create(args ...uintptr) (uintptr, error) {
	s := escaping(status(0))
	object := callAddress(f.address, append(args, uintptr(unsafe.Pointer(s))))
	return object, f.failure(*s)
}

// escaping returns a copy of v on the heap, where it does not move as a stack may.
//
//go:noinline
func escaping[T any](v T) *T { return &v }

func terminated(text string) *byte { return &append([]byte(text), 0)[0] }
