package cli

import (
	"context"
	"os"
	"time"

	"example.org/jlx/internal/gpu"
	"example.org/jlx/internal/gpu/driver"
)

// searchPatience is how long a short command stays to say that there is no GPU.
const searchPatience = time.Second

// gpu returns nil without --gpu. The first call starts the device, and does not wait for it.
func (e *env) gpu() *gpu.Device {
	if e.wantsGPU && e.device == nil {
		manners := driver.Manners{LowPriority: e.ownsProcess}
		if e.verbose && e.ownsProcess {
			manners.Output = os.Stderr
		}
		e.device = gpu.Start(gpu.Options{Threads: e.threads, Memory: e.memory, Wanted: os.Getenv("JLX_GPU"), Paused: e.hasWindow, Manners: manners})
		e.device.OnFailure(func(err error) { e.log.Warn(err) })
	}
	return e.device
}

// awaitGPUSearch makes the warning of a missing GPU as certain for a short job as for a long one.
func (e *env) awaitGPUSearch(ctx context.Context) {
	if e.device != nil {
		ctx, cancel := context.WithTimeout(ctx, searchPatience)
		defer cancel()
		e.device.AwaitSearch(ctx)
	}
}

func (e *env) closeGPU() {
	if e.device == nil {
		return
	}
	if name, usable := e.device.Name(); usable {
		e.log.Debugf("%s decoded %d frames", name, e.device.Decoded())
	}
	e.device.Close()
}
