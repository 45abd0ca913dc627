package player

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"
	"testing"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/testkit/fixture"
)

const group, decodeTime = 120, 2 * time.Millisecond

// A video has a decoder for each reader, which takes virtual time for every frame on its way.
type video struct {
	*fixture.Source
	mu        sync.Mutex
	positions map[outlook.Reader]int
	decoded   int
	each      time.Duration
}

func newVideo() *video {
	return &video{Source: numberedSource(20*group, 0), positions: map[outlook.Reader]int{}, each: decodeTime}
}

func (*video) BatchSize() int           { return 1 }
func (*video) Serial()                  {}
func (*video) GroupStart(index int) int { return index / group * group }

func (v *video) Read(ctx context.Context, batch []frame.Request) {
	reader := outlook.Of(ctx).Reader
	for i, r := range batch {
		v.mu.Lock()
		position := v.positions[reader]
		v.mu.Unlock()
		if position > r.Index || position < v.GroupStart(r.Index) {
			position = v.GroupStart(r.Index)
		}
		for ; position <= r.Index && ctx.Err() == nil; position++ {
			time.Sleep(v.each)
			v.mu.Lock()
			v.positions[reader], v.decoded = position+1, v.decoded+1
			v.mu.Unlock()
		}
		binary.LittleEndian.PutUint32(r.Frame.Pix, uint32(r.Index))
		batch[i].Err = ctx.Err()
	}
}

func (v *video) work() int {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.decoded
}

func TestVideoPlaysBothWaysWithoutDecodingAGroupForEachFrame(t *testing.T) {
	const seconds = 8
	for _, c := range []struct {
		rate    frame.Rate
		reverse bool
		// most is the frames decoded for each one passed.
		most float64
	}{{30, false, 2}, {240, false, 1.3}, {30, true, 2.5}, {240, true, 1.5}} {
		v := newVideo()
		withStream(t, v, 512<<20, func(t *testing.T, r *rig) {
			r.Seek(map[bool]int{false: 50, true: 2350}[c.reverse])
			r.SetRate(c.rate)
			r.SetReverse(c.reverse)
			r.Play()
			seen := r.after(seconds * time.Second)
			passed := distance(seen[0], seen[len(seen)-1])
			if state := r.State(); state.Dropped > 0 || passed < int(c.rate)*(seconds-1) || float64(v.work()) > c.most*float64(passed) {
				t.Errorf("%+v: %d frames were decoded to pass %d: %+v", c, v.work(), passed, state)
			}
		})
	}
}

func TestPlayingBackwardsDecodesEachGroupOnce(t *testing.T) {
	v := newVideo()
	v.each = 20 * time.Millisecond
	withStream(t, v, 512<<20, func(t *testing.T, r *rig) {
		r.Seek(2399)
		r.SetReverse(true)
		r.Play()
		seen := r.after(30 * time.Second)
		// One group is for the seek, and two are ahead.
		passed := 2399 - seen[len(seen)-1]
		if state := r.State(); state.Dropped > 0 || passed < 25*30 || v.work() > passed+3*group {
			t.Errorf("%d frames were decoded to pass %d: %+v", v.work(), passed, state)
		}
	})
}

func TestPlayingBackwardsDropsNothingFromAnyPlaceInAGroup(t *testing.T) {
	for _, place := range []int{0, 1, 12, 40, 70} {
		v := newVideo()
		v.each = 15 * time.Millisecond
		withStream(t, v, 512<<20, func(t *testing.T, r *rig) {
			r.Seek(8*group + place)
			r.SetReverse(true)
			r.Play()
			if seen := r.after(8 * time.Second); r.State().Dropped > 0 || len(seen) < 4*30 {
				t.Errorf("from %d frames after a key frame, %d were shown: %+v", place, len(seen), r.State())
			}
		})
	}
}

func TestDecoderSlowerThanPlayKeepsShowingPicturesAndKeepsTime(t *testing.T) {
	const rate, seconds = 240, 6
	for _, each := range []time.Duration{5 * time.Millisecond, 10 * time.Millisecond} {
		v := newVideo()
		v.each = each
		withStream(t, v, 512<<20, func(t *testing.T, r *rig) {
			r.SetRate(rate)
			r.Play()
			seen := r.after(seconds * time.Second)
			behind := int(r.State().Elapsed.Seconds()*rate) - seen[len(seen)-1]
			if len(seen) < fluent*seconds || behind > group || !slices.IsSorted(seen) {
				t.Errorf("at %v a frame, %d pictures were shown, the last %d frames late", each, len(seen), behind)
			}
		})
	}
}

func TestPlayedVideoIsKeptOnlyIfItsLapFits(t *testing.T) {
	const budget, fitting = 512 << 20, 900
	for _, last := range []int{fitting - 1, 2399} {
		withStream(t, newVideo(), budget, func(t *testing.T, r *rig) {
			r.SetRange(frame.Range{Last: last})
			r.SetRate(60)
			r.Play()
			r.after(14 * time.Second)
			kept, held := r.stream.Cached()[0], r.stream.Scheduler().Usage().Bytes
			if fits := last < fitting; fits != (kept.First == 0) || fits != (held > budget/3) {
				t.Errorf("playing to frame %d keeps %v, in %d MiB", last, kept, held>>20)
			}
		})
	}
}

func TestPausedVideoGetsBothSidesReadyInAFewRuns(t *testing.T) {
	v := newVideo()
	withStream(t, v, 512<<20, func(t *testing.T, r *rig) {
		r.Seek(1000)
		r.after(5 * time.Second)
		if ready := r.stream.Cached(); !slices.Contains(ready, frame.Range{First: 1000 - videoSurroundings, Last: 1000 + videoSurroundings}) || v.work() > 4*group {
			t.Errorf("%v are ready, after decoding %d", ready, v.work())
		}
	})
}

func TestDragThroughVideoShowsKeyFramesOnTheWayAndEndsExactly(t *testing.T) {
	withStream(t, newVideo(), 512<<20, func(t *testing.T, r *rig) {
		r.after(time.Second)
		for index := 200; index <= 2270; index += 30 {
			r.Drag(index)
			if seen := r.after(screenTick); index > 300 && index-seen[len(seen)-1] > group+60 {
				t.Fatalf("dragging at %d shows frame %d", index, seen[len(seen)-1])
			}
		}
		if seen := r.after(group*decodeTime + 2*screenTick); seen[len(seen)-1] != 2270 || !slices.IsSorted(seen) {
			t.Errorf("showed %v", seen)
		}
	})
}
