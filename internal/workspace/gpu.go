package workspace

import (
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/gpu"
)

// watchGPU tells the user if the device fails. A client puts its notices away when a
// recording opens, so this one waits until there is a recording.
func (w *Workspace) watchGPU(device *gpu.Device) {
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
