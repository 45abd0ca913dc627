package scheduler

// The cache holds finished frames, and gives up the one whose next use is
// farthest away: never one that the plan expects, and of the rest the one
// that has gone unused the longest.
type cache struct {
	pool *framePool
	// lasting frames stay until their memory is needed. Transient ones, made
	// for a single pass, go as soon as the plan no longer expects them.
	lasting, transient entryList
	unused             []*entry
}

// begin enters a frame that w is about to compute.
func (c *cache) begin(st *Stream, index int, w *worker, lasting bool) *entry {
	var e *entry
	if n := len(c.unused); n > 0 {
		e, c.unused = c.unused[n-1], c.unused[:n-1]
	} else {
		e = new(entry)
	}
	*e = entry{stream: st, index: index, maker: w, lasting: lasting}
	e.frame.Layout = st.info.Layout
	st.entries[index] = e
	return e
}

// finish makes a computed frame available. Failures are transient, so that a
// read error is tried again on a later visit.
func (c *cache) finish(e *entry, err error) {
	e.maker, e.err = nil, err
	if e.lasting && err == nil {
		c.lasting.push(e)
	} else {
		c.transient.push(e)
	}
}

// forget removes an entry. Its memory is free once it is no longer pinned.
func (c *cache) forget(e *entry) {
	if e.stream.entries[e.index] == e {
		delete(e.stream.entries, e.index)
	}
	if e.list != nil {
		e.list.remove(e)
	}
	if e.pins == 0 {
		c.recycle(e)
	}
}

func (c *cache) unpin(e *entry) {
	e.pins--
	if e.pins == 0 && e.list == nil {
		c.recycle(e)
	}
}

func (c *cache) recycle(e *entry) {
	if e.escaped {
		c.pool.release(nil, e.frame.Size())
		return
	}
	c.pool.release(e.frame.Pix, e.frame.Size())
	e.frame.Pix = nil
	c.unused = append(c.unused, e)
}

// keep marks a frame as just used, and worth keeping.
func (c *cache) keep(e *entry) {
	e.list.remove(e)
	c.lasting.push(e)
}

// sweep sorts the transient frames into those to keep, and those to forget.
func (c *cache) sweep(p *plan) {
	for e := c.transient.oldest; e != nil; {
		next := e.newer
		if claim, wanted := p.claims[e.key()]; !wanted {
			c.forget(e)
		} else if claim.lasting && e.err == nil {
			c.keep(e)
		}
		e = next
	}
}

// buffer is [framePool.acquire] that evicts to make room. If needed is set, it
// succeeds even when nothing can be evicted.
func (c *cache) buffer(size int, p *plan, needed bool) (buf []byte, ok bool) {
	if c.pool.held > p.ample && len(c.pool.spare[size]) == 0 {
		c.evict(p)
	}
	for {
		buf, ok = c.pool.acquire(size)
		if ok {
			return buf, true
		}
		if !c.evict(p) {
			if needed {
				c.pool.overcommit(size)
			}
			return nil, needed
		}
	}
}

func (c *cache) evict(p *plan) bool {
	for range c.lasting.length {
		e := c.lasting.oldest
		if _, wanted := p.claims[e.key()]; !wanted && e.pins == 0 {
			c.forget(e)
			return true
		}
		c.keep(e)
	}
	return false
}

// An entryList links entries in order of use, without allocating as
// container/list would.
type entryList struct {
	oldest, newest *entry
	length         int
}

func (l *entryList) push(e *entry) {
	e.list, e.older, e.newer = l, l.newest, nil
	if l.newest != nil {
		l.newest.newer = e
	} else {
		l.oldest = e
	}
	l.newest = e
	l.length++
}

func (l *entryList) remove(e *entry) {
	if e.older != nil {
		e.older.newer = e.newer
	} else {
		l.oldest = e.newer
	}
	if e.newer != nil {
		e.newer.older = e.older
	} else {
		l.newest = e.older
	}
	e.list, e.older, e.newer = nil, nil, nil
	l.length--
}
