package jlx2

import (
	"slices"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/hugepage"
)

// The key cache lies outside the scheduler's budget, so it is small.
const (
	maxCachedKeys     = 6
	maxCachedKeyBytes = 48 << 20
)

// A key is a decoded key frame.
type key struct {
	request frame.Request
	// users counts the cache as one.
	users int
	// reads counts the frames read with it, the first of which was firstRead.
	reads, firstRead int
	// end is the first frame past its group, as far as that is known.
	end int
}

// A keyCache keeps the key frames that were used last.
type keyCache struct {
	layout   frame.Layout
	capacity int
	spare    sync.Pool

	mu sync.Mutex
	// kept has the most recently used key last.
	kept []*key
}

func newKeyCache(l frame.Layout) *keyCache {
	return &keyCache{layout: l, capacity: max(1, min(maxCachedKeys, maxCachedKeyBytes/l.Size()))}
}

// acquire returns the cached key frame, or else a key to decode it into.
func (c *keyCache) acquire(index int) (k *key, found bool) {
	if k := c.find(index); k != nil {
		return k, true
	}
	end := c.dropSpent(index)
	k, _ = c.spare.Get().(*key)
	if k == nil {
		k = &key{request: frame.Request{Frame: frame.New(c.layout)}}
		hugepage.Advise(k.request.Frame.Pix)
	}
	k.request.Index, k.users, k.reads, k.end = index, 1, 0, end
	return k, false
}

// dropSpent learns of a key frame, and returns where its group ends. It forgets the keys whose
// frames have all been read, so that a pass reuses memory that is still in the processor's cache.
func (c *keyCache) dropSpent(index int) (end int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	end = index + GroupLength
	c.kept = slices.DeleteFunc(c.kept, func(k *key) bool {
		if k.request.Index < index {
			k.end = min(k.end, index)
		} else if k.request.Index > index {
			end = min(end, k.request.Index)
		}
		spent := k.reads == k.end-k.request.Index
		if spent {
			c.drop(k)
		}
		return spent
	})
	return end
}

func (c *keyCache) position(index int) int {
	return slices.IndexFunc(c.kept, func(k *key) bool { return k.request.Index == index })
}

func (c *keyCache) find(index int) *key {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := c.position(index)
	if i < 0 {
		return nil
	}
	k := c.kept[i]
	k.users++
	c.kept = append(slices.Delete(c.kept, i, i+1), k)
	return k
}

// keep adds a key that has just been decoded.
func (c *keyCache) keep(k *key) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.position(k.request.Index) >= 0 {
		return
	}
	if len(c.kept) == c.capacity {
		c.drop(c.kept[0])
		c.kept = slices.Delete(c.kept, 0, 1)
	}
	k.users++
	c.kept = append(c.kept, k)
}

// runLength is the number of reads in one group that make a run.
const runLength = 4

// noteRead notes that a frame was read with k. When that makes a run, it returns
// how far the run has come, negative if backwards; otherwise it returns 0.
func (c *keyCache) noteRead(k *key, index int) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	k.reads++
	if k.reads == 1 {
		k.firstRead = index
	}
	// A smaller cache would lose a key that is still in use.
	if k.reads != runLength || c.capacity < 3 {
		return 0
	}
	return index - k.firstRead
}

func (c *keyCache) release(k *key) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.drop(k)
}

func (c *keyCache) drop(k *key) {
	k.users--
	if k.users == 0 {
		c.spare.Put(k)
	}
}
