package jlx2

import (
	"bytes"
	"iter"
)

// searchWindow is the number of bytes searched for repair records at a time.
const searchWindow = 64 << 10

// findGroup searches for the repair data of the group with a number. It relies on no
// index, since that may be what is damaged: each repair record describes its group,
// and they lie a little after the group, or at the end of the file.
func (m *mender) findGroup(number int64) (group, bool) {
	start := number * m.redundancy.Group
	if last, found := m.lastGroup(); found && last.start <= start {
		return last, last.contains(start)
	}
	for from := start + m.redundancy.Group; from < m.file.Size; from += searchWindow {
		groups, err := m.groupsIn(from)
		if err != nil {
			break
		}
		for g := range groups {
			if g.start >= start {
				return g, g.start == start
			}
		}
	}
	return group{}, false
}

// lastGroup returns the last one whose repair data lies near the end of the file.
func (m *mender) lastGroup() (last group, found bool) {
	for end := m.file.Size; !found && end > max(0, m.file.Size-m.redundancy.reach()); end -= searchWindow {
		groups, err := m.groupsIn(max(0, end-searchWindow))
		if err != nil {
			break
		}
		for last = range groups {
			found = true
		}
	}
	return last, found
}

// groupsIn yields the group of each sound repair header that begins in a window.
func (m *mender) groupsIn(from int64) (iter.Seq[group], error) {
	readable := &lenient{file: m.file}
	window, err := readable.asFile().Bytes(nil, from, int(min(searchWindow+maxHeaderSize, m.file.Size-from)))
	return func(yield func(group) bool) {
		for at := 0; ; at++ {
			skip := bytes.Index(window[at:], []byte{marker, byte(kindRepair)})
			if skip < 0 {
				return
			}
			at += skip
			r, sound := parseHeader(window[at:], m.seed)
			r.offset = from + int64(at)
			if g, _, ok := r.group(); sound && ok && !yield(g) {
				return
			}
		}
	}, err
}
