package gpu

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.org/jlx/internal/gpu/driver"
)

// run is the device's life, from starting the process to freeing what it shared.
func (d *Device) run(setup driver.Setup, manners driver.Manners, ticks <-chan time.Time) {
	p, err := driver.Start(setup, manners)
	if err != nil {
		d.fail(fmt.Errorf("a process for its driver cannot be started: %w; close other programs, and start this one again", err))
		return
	}
	d.mu.Lock()
	d.process = p
	d.mu.Unlock()
	for i, l := range d.lanes {
		l.slots = setup.Slots(p.Shared, i)
	}
	// The first lane has the reply to the setup.
	d.lanes[0].expectReply()
	go d.sendRequests(p, setup)
	go d.receiveReplies(p)
	go d.watch(ticks)
	go func() {
		how := p.Wait()
		d.fail(fmt.Errorf("its driver crashed (%s); update the driver", how))
	}()

	if err := d.prepare(); err != nil {
		d.fail(err)
	}
	<-d.life.Done()
	p.Kill()
	for range d.lanes {
		<-d.free
	}
	p.Release()
}

func (d *Device) prepare() error {
	first, err := d.lanes[0].reply(d.life)
	for _, l := range d.lanes {
		d.free <- l
	}
	if err != nil {
		return err
	}
	d.described = first.Device
	close(d.found)
	if err := d.check(); err != nil {
		return err
	}
	close(d.checked)
	return nil
}

// sendRequests leaves its errors to be reported by the end of the process.
func (d *Device) sendRequests(p *driver.Process, setup driver.Setup) {
	for err := p.SetUp(setup); err == nil; {
		select {
		case request := <-d.requests:
			err = p.Send(request)
		case <-d.life.Done():
			return
		}
	}
}

func (d *Device) receiveReplies(p *driver.Process) {
	for {
		reply, err := p.Receive()
		if err != nil {
			// The process has ended, or the watch will find it silent.
			return
		}
		if reply.Failure != "" {
			d.fail(errors.New(reply.Failure))
			return
		}
		l := d.lanes[reply.Lane]
		l.waited.Store(0)
		l.replies <- reply
	}
}

// watch gives up a driver that does not answer. It counts ticks and reads no clock, since
// this program may be the one that was stopped.
func (d *Device) watch(ticks <-chan time.Time) {
	isOverdue := func(l *lane) bool {
		waited := l.waited.Load()
		return waited > 0 && l.waited.CompareAndSwap(waited, waited+1) && waited > patientTicks
	}
	for {
		select {
		case <-ticks:
			if slices.ContainsFunc(d.lanes, isOverdue) {
				d.fail(fmt.Errorf("its driver has not answered for %v; update the driver, or restart the computer", patience))
			}
		case <-d.life.Done():
			return
		}
	}
}
