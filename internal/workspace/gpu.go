package workspace

import (
	"sync"
	"time"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/gpu"
)

// gpuDelay lets the first picture be painted before a driver's start takes a share of the cores.
const gpuDelay = 250 * time.Millisecond

// useGPU resumes the device after the first picture, and tells the user if it fails. A client
// puts its notices away when a recording opens, so this one waits until there is a recording.
func (w *Workspace) useGPU(device *gpu.Device) {
	resume := sync.OnceFunc(func() { time.AfterFunc(gpuDelay, device.Resume) })
	w.Shown.Add(func(*Recording) { resume() })

	var untold error
	tell := func() {
		if untold != nil && w.Leader != nil {
			w.Tell(Notice{Text: printable.Sentence(untold), Severity: Caution, Stays: true})
			untold = nil
		}
	}
	w.Opened.Add(func(*Recording) { w.Post(tell) })
	device.OnFailure(func(err error) {
		w.Post(func() {
			untold = err
			tell()
		})
	})
}
