package opencl

import (
	"errors"
	"fmt"
	"os"
	"unsafe"
)

var (
	createProgramWithSource = declare("clCreateProgramWithSource")
	buildProgram            = declare("clBuildProgram")
	getProgramBuildInfo     = declare("clGetProgramBuildInfo")
	createKernel            = declare("clCreateKernel")
	getKernelWorkGroupInfo  = declare("clGetKernelWorkGroupInfo")
	setKernelArg            = declare("clSetKernelArg")
	enqueueNDRangeKernel    = declare("clEnqueueNDRangeKernel")
)

const programBuildLog, kernelWorkGroupSize, kernelLocalMemSize = 0x1183, 0x11b0, 0x11b2

// A Program is compiled source.
type Program struct {
	id     uintptr
	device Device
}

// Build compiles source. If that fails, the compiler's log goes to standard error.
func (c *Context) Build(source, options string) (Program, error) {
	text := terminated(source)
	id, err := createProgramWithSource.create(c.id, 1, uintptr(unsafe.Pointer(&text)), 0)
	if err != nil {
		return Program{}, err
	}
	err = buildProgram.call(id, 1, uintptr(unsafe.Pointer(&c.Device.id)), uintptr(unsafe.Pointer(terminated(options))), 0, 0)
	if err != nil {
		log := make([]byte, 1<<20)
		_ = getProgramBuildInfo.call(id, c.Device.id, programBuildLog, uintptr(len(log)), uintptr(unsafe.Pointer(&log[0])), 0)
		fmt.Fprintln(os.Stderr, textOf(log))
	}
	return Program{id, c.Device}, err
}

// A Kernel is a function of a program. One goroutine uses it at a time.
type Kernel struct {
	id uintptr
	// GroupItems is the most work-items in a group, and LocalMemory the most bytes for its arguments.
	GroupItems, LocalMemory int
}

// NewKernel returns the named function.
func (p Program) NewKernel(name string) (Kernel, error) {
	id, err := createKernel.create(p.id, uintptr(unsafe.Pointer(terminated(name))))
	if err != nil {
		return Kernel{}, err
	}
	var items, taken int64
	err = errors.Join(
		getKernelWorkGroupInfo.call(id, p.device.id, kernelWorkGroupSize, unsafe.Sizeof(items), uintptr(unsafe.Pointer(&items)), 0),
		getKernelWorkGroupInfo.call(id, p.device.id, kernelLocalMemSize, unsafe.Sizeof(taken), uintptr(unsafe.Pointer(&taken)), 0))
	return Kernel{id, int(min(items, p.device.number(maxWorkItemSizes))), int(p.device.LocalMemory - taken)}, err
}

// An Argument is a [Buffer], a [Local] or a [Uint].
type Argument interface {
	set(kernel, index uintptr) error
}

// Local is so many bytes of local memory.
type Local int

// Uint is a kernel's uint.
type Uint uint32

func (b Buffer) set(kernel, index uintptr) error {
	return setKernelArg.call(kernel, index, unsafe.Sizeof(b.id), uintptr(unsafe.Pointer(&b.id)))
}

func (l Local) set(kernel, index uintptr) error {
	return setKernelArg.call(kernel, index, uintptr(l), 0)
}

func (u Uint) set(kernel, index uintptr) error {
	return setKernelArg.call(kernel, index, unsafe.Sizeof(u), uintptr(unsafe.Pointer(&u)))
}

// Launch starts some groups of work-items, and does not wait for them.
func (q Queue) Launch(k Kernel, groups, groupItems int, args ...Argument) error {
	for i, arg := range args {
		if err := arg.set(k.id, uintptr(i)); err != nil {
			return err
		}
	}
	items := groups * groupItems
	err := enqueueNDRangeKernel.call(uintptr(q), k.id, 1, 0, uintptr(unsafe.Pointer(&items)), uintptr(unsafe.Pointer(&groupItems)), 0, 0, 0)
	if err != nil {
		return err
	}
	return flush.call(uintptr(q))
}
