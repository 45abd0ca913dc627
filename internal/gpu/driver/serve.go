package driver

import (
	"cmp"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"example.org/jlx/internal/gpu/opencl"
)

// serve answers requests until there are no more. It returns then even if the driver hangs.
func serve(in io.Reader, out io.Writer, shared handle) {
	requests, replies := gob.NewDecoder(in), gob.NewEncoder(out)
	var replying sync.Mutex
	reply := func(r Reply, err error) {
		replying.Lock()
		defer replying.Unlock()
		if err != nil {
			r.Failure = err.Error()
		}
		_ = replies.Encode(r)
	}
	var setup Setup
	if requests.Decode(&setup) != nil {
		return
	}
	inboxes := make([]chan Request, setup.Lanes)
	for i := range inboxes {
		inboxes[i] = make(chan Request, 1)
	}
	go func() {
		lanes, device, err := setUp(setup, shared)
		reply(Reply{Device: device}, err)
		for i, l := range lanes {
			go func() {
				for request := range inboxes[i] {
					reply(l.do(request))
				}
			}()
		}
	}()
	for {
		var request Request
		if requests.Decode(&request) != nil {
			return
		}
		inboxes[request.Lane] <- request
	}
}

func setUp(s Setup, shared handle) ([]*lane, Device, error) {
	if err := opencl.Load(); err != nil {
		return nil, Device{}, err
	}
	d, err := choose(opencl.Devices(), s.Wanted)
	if err != nil {
		return nil, Device{}, err
	}
	// A job's buffers are addressed by 32 bits, and other programs need the device too.
	const mostForLane = 1 << 30
	device := Device{Name: d.Name, Memory: int64(s.SharedSize())}
	room := min(d.Memory/2/int64(s.Lanes), d.LargestBuffer, mostForLane)
	if d.SharesMemory {
		// The bands on the device take as much as the slots.
		room = min(room, (s.Memory-2*device.Memory)/int64(s.Lanes))
		device.Memory = 2*device.Memory + room*int64(s.Lanes)
	}
	lanes, err := newLanes(d, s, shared, int(room))
	if err != nil {
		err = deviceError(d, err)
	}
	return lanes, device, err
}

func deviceError(d opencl.Device, err error) error {
	return fmt.Errorf("%s failed: %w; close other programs that use it, or update its driver", d.Name, err)
}

// choose prefers a graphics card to a GPU that shares the processor's memory, and that to any other device.
func choose(devices []opencl.Device, wanted string) (opencl.Device, error) {
	if len(devices) == 0 {
		return opencl.Device{}, errors.New("no device offers OpenCL 1.2; install the graphics card's driver with its OpenCL part")
	}
	var names []string
	var named []opencl.Device
	for _, d := range devices {
		names = append(names, d.Name)
		if strings.Contains(strings.ToLower(d.Name), strings.ToLower(wanted)) {
			named = append(named, d)
		}
	}
	if len(named) == 0 {
		return opencl.Device{}, fmt.Errorf("no device has %q in its name; set JLX_GPU to one of: %s", wanted, strings.Join(names, ", "))
	}
	rank := func(d opencl.Device) int {
		switch {
		case !d.IsGPU:
			return 0
		case d.SharesMemory:
			return 1
		}
		return 2
	}
	return slices.MaxFunc(named, func(a, b opencl.Device) int {
		return cmp.Or(rank(a)-rank(b), a.ComputeUnits-b.ComputeUnits)
	}), nil
}
