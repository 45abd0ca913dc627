package render

import (
	"image"
	"sync"
	"sync/atomic"

	"example.org/jlx/frame"
)

// A job is the rows of one picture to draw. All bands read it, and none changes it.
type job struct {
	geometry
	down        axis
	top, bottom int

	dst     *image.RGBA
	frame   *frame.Frame
	kernels *kernels
	tone    *tone
}

const (
	// bandRows is small enough that nobody waits long for a goroutine that lost its core.
	bandRows = 32
	// samplesForAThread take far longer to draw than a goroutine takes to wake.
	samplesForAThread = 1 << 18
)

// bands shares out a job. Each goroutine takes the next band when it is free.
type bands struct {
	job     job
	taken   atomic.Int32
	running sync.WaitGroup
	workers []*worker
}

// A worker is the memory of one goroutine.
type worker struct {
	scaler scaler
	planes planes
	// start is made once, since a go statement with arguments allocates.
	start func()
}

func (b *bands) draw(threads int, j job) {
	samples := float64((j.right-j.left)*(j.bottom-j.top)) / min(1, j.across.scale) / min(1, j.down.scale)
	threads = max(1, int(min(float64(threads), samples/samplesForAThread)))
	for len(b.workers) < threads {
		w := new(worker)
		w.start = func() {
			b.work(w)
			b.running.Done()
		}
		b.workers = append(b.workers, w)
	}
	b.job = j
	b.taken.Store(0)
	b.running.Add(threads - 1)
	for _, w := range b.workers[1:threads] {
		go w.start()
	}
	b.work(b.workers[0])
	b.running.Wait()
	// The frame and the image are the caller's.
	b.job = job{}
}

func (b *bands) work(w *worker) {
	j := &b.job
	actualSize := j.across.scale == 1 && j.down.scale == 1 && !j.tone.weighsLuma()
	if !actualSize {
		w.scaler.prepare(j.geometry)
	}
	for {
		top := j.top + int(b.taken.Add(1)-1)*bandRows
		bottom := min(top+bandRows, j.bottom)
		switch {
		case top >= bottom:
			return
		case actualSize:
			w.planes.draw(j, top, bottom)
		default:
			w.scaler.draw(j, top, bottom)
		}
	}
}
