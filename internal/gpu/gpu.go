// Package gpu decodes JLX frames on an OpenCL device, hundreds at a time. One frame takes
// a device far longer than it takes the processor, so the scheduler gives it only those that
// are wanted later.
//
// Nothing here waits for a driver, or trusts it: it runs in another process, and the
// first fault ends its use.
package gpu

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"example.org/jlx/internal/base/offload"
	"example.org/jlx/internal/gpu/driver"
)

//go:embed jlx.cl
var kernel string

const (
	// A GPU takes about as long for jobFrames as for one. More in a job would only make
	// its reading and copying, which one goroutine does, take longer.
	jobFrames = 256
	// Two lanes let one job be read while another is decoded.
	leastLanes, mostLanes = 2, 8
	// The buffers get one part in budgetShare of the memory budget.
	budgetShare              = 8
	leastForLane, mostInSlot = 1 << 20, 8 << 20
	// slotUnit is the largest page of any system.
	slotUnit = 64 << 10
	// patience is how long a driver may take for one step, which may include compiling.
	patience, patientTicks = 30 * time.Second, 10
)

// Options set a Device up.
type Options struct {
	// Threads and Memory are those of the scheduler.
	Threads int
	Memory  int64
	// Wanted is empty for the best device, or a part of one's name.
	Wanted string
	// Paused keeps the device from starting until [Device.Resume].
	Paused bool
	driver.Manners

	// Tests replace these.
	kernel string
	ticks  <-chan time.Time
}

func (o Options) setup() driver.Setup {
	s := driver.Setup{Kernel: cmp.Or(o.kernel, kernel), Wanted: o.Wanted, Memory: o.Memory / budgetShare}
	s.Lanes = int(min(int64(min(max(o.Threads/2, leastLanes), mostLanes)), s.Memory/leastForLane))
	if s.Lanes > 0 {
		// The slots take up to a quarter.
		s.SlotSize = int(min(s.Memory/4/int64(s.Lanes*len(driver.Slots{})), mostInSlot)) / slotUnit * slotUnit
	}
	return s
}

// A Device implements [offload.Device].
type Device struct {
	// life ends at a failure or at Close, with that as its cause.
	life context.Context
	end  context.CancelCauseFunc
	// found is closed when described is set, and checked when the device has passed its check.
	found, checked chan struct{}
	described      driver.Device
	begin          func()

	lanes    []*lane
	free     chan *lane
	requests chan driver.Request
	decoded  atomic.Int64

	mu sync.Mutex
	// listeners have yet to hear of a failure.
	listeners []func(error)
	// process is nil until it has started.
	process *driver.Process
}

var errClosed = errors.New("the GPU is closed")

// Start returns at once. The device has no capacity until it has compiled its kernel and
// passed a check. Close it after use.
func Start(o Options) *Device {
	setup := o.setup()
	d := &Device{found: make(chan struct{}), checked: make(chan struct{}), free: make(chan *lane, setup.Lanes), requests: make(chan driver.Request, setup.Lanes)}
	d.life, d.end = context.WithCancelCause(context.Background())
	for i := range setup.Lanes {
		d.lanes = append(d.lanes, &lane{device: d, number: i, replies: make(chan driver.Reply, 1)})
	}
	d.begin = sync.OnceFunc(func() {
		if setup.Lanes == 0 {
			d.fail(fmt.Errorf("the memory budget leaves it no room; allow at least %d MiB", budgetShare*leastForLane>>20))
		}
		if d.life.Err() == nil {
			go d.run(setup, o.Manners, cmp.Or(o.ticks, time.Tick(patience/patientTicks)))
		}
	})
	if !o.Paused {
		d.begin()
	}
	return d
}

// Resume lets a paused device start, and does nothing to any other.
func (d *Device) Resume() { d.begin() }

// fail ends the use of the device, unless that has ended.
func (d *Device) fail(cause error) {
	d.stop(fmt.Errorf("the GPU is not used, and the processor decodes alone: %w", cause))
}

// Close ends the driver's process, and does not wait for it. No warning comes afterwards.
func (d *Device) Close() { d.stop(errClosed) }

func (d *Device) stop(cause error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.end(cause)
	if d.process != nil {
		d.process.Kill()
	}
	d.report()
}

// OnFailure has warn called once, on any goroutine, if the device has failed or when it does.
// It must not call d.
func (d *Device) OnFailure(warn func(error)) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.listeners = append(d.listeners, warn)
	d.report()
}

func (d *Device) report() {
	cause := context.Cause(d.life)
	if cause == nil || cause == errClosed {
		return
	}
	for _, warn := range d.listeners {
		warn(cause)
	}
	d.listeners = nil
}

// AwaitSearch waits until it is known whether there is a device, which is quick, or until ctx ends.
func (d *Device) AwaitSearch(ctx context.Context) { d.await(ctx, d.found) }

// AwaitCheck waits until the device can be used or has failed, or until ctx ends.
func (d *Device) AwaitCheck(ctx context.Context) { d.await(ctx, d.checked) }

func (d *Device) await(ctx context.Context, event <-chan struct{}) {
	select {
	case <-event:
	case <-d.life.Done():
	case <-ctx.Done():
	}
}

func (d *Device) isUsable() bool {
	select {
	case <-d.checked:
		return d.life.Err() == nil
	default:
		return false
	}
}

// Name returns the device's, and whether it can be used.
func (d *Device) Name() (name string, usable bool) {
	if !d.isUsable() {
		return "", false
	}
	return d.described.Name, true
}

// Capacity implements [offload.Device].
func (d *Device) Capacity() offload.Capacity {
	if !d.isUsable() {
		return offload.Capacity{}
	}
	return offload.Capacity{Jobs: len(d.lanes), Frames: jobFrames, Memory: d.described.Memory}
}

// Decoded counts the sound frames that Decode has returned.
func (d *Device) Decoded() int64 { return d.decoded.Load() }

// Decode implements [offload.Decoder].
func (d *Device) Decode(ctx context.Context, g offload.Grid, frames []offload.Frame) error {
	if err := d.decode(ctx, g, frames); err != nil {
		return err
	}
	for _, f := range frames {
		if f.Sound {
			d.decoded.Add(1)
		}
	}
	return nil
}

func (d *Device) decode(ctx context.Context, g offload.Grid, frames []offload.Frame) error {
	select {
	case l := <-d.free:
		defer func() { d.free <- l }()
		return l.decode(ctx, g, frames)
	case <-d.life.Done():
		return context.Cause(d.life)
	case <-ctx.Done():
		return ctx.Err()
	}
}
