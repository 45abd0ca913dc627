//go:build peers

package main

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/peers"
)

// group is the number of frames in a workload: a full batch, or a key frame
// and those coded against it.
const group = 16

// A workload is a group of blocks, each with memory of its own to decode into.
type workload struct {
	codec  *codec.Codec
	frames []*frame.Frame
	jobs   []codec.Job
	spare  []byte
}

func newWorkload(s scene, name codec.Name, strips, count int) *workload {
	w := &workload{codec: must(codec.New(name, s.Layout, strips))}
	if w.codec.UsesKey() {
		// Shifted rows would not resemble the key frame as real ones do.
		w.frames = s.asGroup(count)
	} else {
		w.frames = s.lengthen(count).frames
	}
	for i := range count {
		job := codec.Job{Pix: frame.New(s.Layout).Pix}
		if w.codec.UsesKey() && i > 0 {
			job.Key = w.frames[0].Pix
		}
		job.Block = slices.Grow(must(w.codec.Encode(ctx, nil, w.frames[i].Pix, job.Key)), codec.Padding)
		w.jobs = append(w.jobs, job)
	}
	w.play()
	for i, job := range w.jobs {
		check(job.Err)
		if !bytes.Equal(job.Pix, w.frames[i].Pix) {
			check(fmt.Errorf("%s does not restore frame %d of %s", name, i, s.name))
		}
	}
	return w
}

func (w *workload) play() {
	for batch := range slices.Chunk(w.jobs, w.codec.BatchSize()) {
		w.codec.Decode(ctx, batch)
	}
}

func (w *workload) alone() { w.codec.Decode(ctx, w.jobs[:1]) }

// encoding returns a task that codes frame i.
func (w *workload) encoding(i int) func() {
	return func() { w.spare = must(w.codec.Encode(ctx, w.spare[:0], w.frames[i].Pix, w.jobs[i].Key)) }
}

func peerEncoding(encode func([]byte, *frame.Frame) ([]byte, error), f *frame.Frame) func() {
	var block []byte
	return func() { block = must(encode(block, f)) }
}

// A trial is one task of ours, and the peer that it is compared with.
type trial struct {
	what   string
	task   func()
	frames int
	peer   peer
}

type peer int

const (
	charLSDecoder peer = iota
	charLSEncoder
	aecEncoder
	peerCount
)

var peerNames = [peerCount]string{"CharLS", "CharLS's encoder", "libaec"}

// trials returns those that have a target for every large scene.
func trials(s scene) (all []trial) {
	if s.Bits == 8 {
		jlx := newWorkload(s, codec.JLX, 8, group)
		all = []trial{
			{"jlx playback", jlx.play, group, charLSDecoder},
			{"jlx, one frame alone", jlx.alone, 1, charLSDecoder},
			{"jlx encoding", jlx.encoding(0), 1, charLSEncoder},
		}
	}
	fast := newWorkload(s, codec.Fast, 0, group)
	return append(all,
		trial{"fast playback", fast.play, group, charLSDecoder},
		trial{"fast encoding", fast.encoding(1), 1, aecEncoder})
}

// run returns the time for one frame of each trial, and of each peer.
func run(s scene, all []trial, rounds int) (ours, theirs []time.Duration) {
	tasks := []func(){s.charLSDecoding(), peerEncoding(peers.EncodeCharLS, s.frames[0]), peerEncoding(peers.EncodeAEC, s.frames[1])}
	for _, t := range all {
		tasks = append(tasks, t.task)
	}
	times := race(rounds, tasks...)
	ours, theirs = times[peerCount:], times[:peerCount]
	for i, t := range all {
		ours[i] /= time.Duration(t.frames)
	}
	return ours, theirs
}

// rounds gives the slow plain Go kernels fewer.
func rounds(n int) int {
	if cpu.Active() == cpu.Generic {
		return n / 3
	}
	return n
}

func measureCodecs() (rows []row) {
	s := loadScene(headlineScene)
	lx2, small := newWorkload(s, codec.LX2, 8, group), newWorkload(s, codec.Small, 0, 2)
	all := append(trials(s),
		trial{"lx2 (8 strips) playback", lx2.play, group, charLSDecoder},
		trial{"lx2 (8 strips), one frame alone", lx2.alone, 1, charLSDecoder},
		trial{"small playback", small.play, 2, charLSDecoder})
	ours, theirs := run(s, all, rounds(12))
	for i, t := range all {
		rows = append(rows, timeRow(t.what, ours[i], theirs[t.peer], peerNames[t.peer]))
	}
	return rows
}

// A result is the best time of a trial on a scene, and that of its peer.
type result struct {
	scene, what  string
	peer         peer
	ours, theirs time.Duration
}

func (r result) speedUp() float64 { return speedUp(r.ours, r.theirs) }

// lapScenes runs the trials on each large scene but the headline one, always in
// the same order.
func lapScenes() (results []result) {
	for _, name := range sceneNames() {
		s := loadScene(name)
		if name == headlineScene || s.Width*s.Height < 1e6 {
			continue
		}
		all := trials(s)
		ours, theirs := run(s, all, rounds(6))
		for i, t := range all {
			results = append(results, result{name, t.what, t.peer, ours[i], theirs[t.peer]})
		}
	}
	return results
}

// measureScenes goes round the scenes several times, since a shared machine can
// be busy for the whole of one scene's turn.
func measureScenes() (rows []row) {
	const laps = 3
	best := lapScenes()
	for range laps - 1 {
		for i, r := range lapScenes() {
			best[i].ours, best[i].theirs = min(best[i].ours, r.ours), min(best[i].theirs, r.theirs)
		}
	}
	var slowest []result
	for _, r := range best {
		if at := slices.IndexFunc(slowest, func(s result) bool { return s.what == r.what }); at < 0 {
			slowest = append(slowest, r)
		} else if r.speedUp() < slowest[at].speedUp() {
			slowest[at] = r
		}
	}
	for _, r := range slowest {
		rows = append(rows, timeRow(r.what, r.ours, r.theirs, peerNames[r.peer]+" on "+r.scene))
	}
	return rows
}

func measurePeers() []row {
	s := loadScene(headlineScene).lengthen(group)
	copies := s.lengthen(group)
	tasks := []func(){s.charLSDecoding(), func() {
		for i, f := range s.frames {
			copy(copies.frames[i].Pix, f.Pix)
		}
	}}
	names := []string{"jpegls", "ffv1", "ffvhuff"}
	for _, name := range names {
		// The difference of two lengths leaves out ffmpeg's start-up.
		path := s.transcode(name+".nut", "-c:v", name)
		for _, frames := range []int{group / 4, group} {
			tasks = append(tasks, func() { ffmpeg("-threads", "1", "-i", path, "-frames", strconv.Itoa(frames), "-f", "null", "-") })
		}
	}
	times := race(3, tasks...)
	rows := []row{timeRow("CharLS", times[0], times[0], "CharLS"), timeRow("memcpy, the limit", times[1]/group, times[0], "CharLS")}
	for i, name := range names {
		rows = append(rows, timeRow("ffmpeg's "+name, (times[3+2*i]-times[2+2*i])/(group-group/4), times[0], "CharLS"))
	}
	return rows
}
