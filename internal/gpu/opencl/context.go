package opencl

import (
	"unsafe"
)

var (
	createContext      = declare("clCreateContext")
	createCommandQueue = declare("clCreateCommandQueue")
	createBuffer       = declare("clCreateBuffer")
	releaseMemObject   = declare("clReleaseMemObject")
	enqueueMapBuffer   = declare("clEnqueueMapBuffer")
	enqueueReadBuffer  = declare("clEnqueueReadBuffer")
	enqueueWriteBuffer = declare("clEnqueueWriteBuffer")
	flush              = declare("clFlush")
	finish             = declare("clFinish")
)

const (
	contextPlatform             = 0x1084
	memReadWrite, memUseHostPtr = 1 << 0, 1 << 3
	mapReadWrite                = 1<<0 | 1<<1
	blocking                    = 1
)

// A Context holds the buffers and programs of one device.
type Context struct {
	id     uintptr
	Device Device
}

// NewContext returns one for d.
func NewContext(d Device) (*Context, error) {
	properties := [...]uintptr{contextPlatform, d.platform, 0}
	id, err := createContext.create(uintptr(unsafe.Pointer(&properties)), 1, uintptr(unsafe.Pointer(&d.id)), 0, 0)
	return &Context{id, d}, err
}

// A Buffer is memory on the device. Its zero value is none.
type Buffer struct {
	id   uintptr
	Size int
}

// NewBuffer returns one of unknown content.
func (c *Context) NewBuffer(size int) (Buffer, error) {
	id, err := createBuffer.create(c.id, memReadWrite, uintptr(size), 0)
	if err != nil {
		return Buffer{}, err
	}
	return Buffer{id, size}, nil
}

// Release frees b once no command uses it.
func (b Buffer) Release() {
	if b.id != 0 {
		_ = releaseMemObject.call(b.id)
	}
}

// Pin makes memory from outside Go's heap known to the driver for good, so that it can lock
// the pages and let the device copy to and from them directly.
func (c *Context) Pin(q Queue, memory []byte) error {
	id, err := createBuffer.create(c.id, memReadWrite|memUseHostPtr, uintptr(len(memory)), uintptr(unsafe.Pointer(&memory[0])))
	if err == nil {
		// The memory is the host's to use only while it is mapped.
		_, err = enqueueMapBuffer.create(uintptr(q), id, blocking, mapReadWrite, 0, uintptr(len(memory)), 0, 0, 0)
	}
	return err
}

// A Queue runs its commands in order, and beside those of other queues.
type Queue uintptr

// NewQueue returns an empty one.
func (c *Context) NewQueue() (Queue, error) {
	id, err := createCommandQueue.create(c.id, c.Device.id, 0)
	return Queue(id), err
}

// Write copies data to an offset in b, and returns when it is there.
func (q Queue) Write(b Buffer, offset int, data []byte) error {
	err := enqueueWriteBuffer.call(uintptr(q), b.id, blocking, uintptr(offset), uintptr(len(data)), uintptr(unsafe.Pointer(&data[0])), 0, 0, 0)
	if err != nil {
		return err
	}
	// So far the driver has only promised not to read data again.
	return q.Finish()
}

// Read fills data from the start of b.
func (q Queue) Read(b Buffer, data []byte) error {
	return enqueueReadBuffer.call(uintptr(q), b.id, blocking, 0, uintptr(len(data)), uintptr(unsafe.Pointer(&data[0])), 0, 0, 0)
}

// Finish waits for all commands.
func (q Queue) Finish() error { return finish.call(uintptr(q)) }
