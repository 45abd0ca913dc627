package video

import (
	"math"
	"slices"
	"strings"

	"example.org/jlx/container/internal/cadence"
)

// A listing is the packets of a stream, or its decoded frames.
type listing struct {
	entries int
	// corrupt says that ffmpeg passed over packets.
	corrupt bool
	// stamps has those of the frames that are shown, and keys those of the key frames.
	stamps, keys []int64
	// packets has all of them, shown or not, as they are stored.
	packets []packet
	// unstamped counts those that have no stamp of their own, and stamped those
	// before the first of them.
	unstamped, stamped int
	// restarts says that the stamps go back, as where two files were joined.
	restarts bool
	// latest is the highest stamp that is shown, and latestDiscarded the highest that is not.
	latest, latestDiscarded int64
	// form is that of the last decoded frame, and varies says that another differs.
	form   string
	varies bool
}

// An entry is a packet or a frame.
type entry struct {
	stream         string
	stamp          int64
	stamped        bool
	key, discarded bool
	// offset and size are those of a packet in the file.
	offset, size int64
	// form has the fields of a frame whose change makes ffmpeg begin its filters anew.
	form string
}

// readEntry makes no section, since there is an entry for every frame.
func readEntry(fields string) (e entry) {
	for field := range strings.SplitSeq(fields, "|") {
		switch key, value, _ := strings.Cut(field, "="); key {
		case "stream_index":
			e.stream = value
		case "pts", "best_effort_timestamp":
			e.stamp, e.stamped = parseInt(value)
		case "dts":
			if !e.stamped {
				e.stamp, _ = parseInt(value)
			}
		case "pos":
			e.offset, _ = parseInt(value)
		case "size":
			e.size, _ = parseInt(value)
		case "flags":
			e.key, e.discarded = strings.Contains(value, "K"), strings.Contains(value, "D")
		case "width", "height", "pix_fmt", "color_range", "color_space":
			e.form += field
		}
	}
	return e
}

func (l *listing) add(e entry) {
	l.varies = l.varies || l.entries > 0 && e.form != l.form
	l.entries, l.form = l.entries+1, e.form
	if !e.stamped {
		l.unstamped++
	} else if l.unstamped == 0 {
		l.stamped++
	}
	if e.key {
		l.keys = append(l.keys, e.stamp)
	}
	if e.offset > 0 {
		l.packets = append(l.packets, packet{offset: e.offset, stamp: e.stamp, size: int32(min(e.size, math.MaxInt32)), isKey: e.key})
	}
	if e.discarded {
		l.latestDiscarded = max(l.latestDiscarded, e.stamp)
		return
	}
	// A key frame is shown after all that is stored before it.
	l.restarts = l.restarts || e.key && len(l.stamps) > 0 && e.stamp < l.latest
	if len(l.stamps) == 0 || e.stamp > l.latest {
		l.latest = e.stamp
	}
	l.stamps = append(l.stamps, e.stamp)
}

// index returns the stamps in the order of showing, if they tell the packets
// apart well enough to start a decoder in the middle.
func (l *listing) index(perSecond float64) *index {
	if l.unstamped > 0 || l.restarts || len(l.keys) == 0 {
		return nil
	}
	reordered := !slices.IsSorted(l.stamps)
	slices.Sort(l.stamps)
	slices.Sort(l.keys)
	// What comes before the first key frame cannot be decoded.
	first, _ := slices.BinarySearch(l.stamps, l.keys[0])
	x := &index{stamps: l.stamps[first:], keys: slices.Compact(l.keys)}
	if len(x.stamps) == 0 {
		return nil
	}
	// Where the clock is fine enough, a packet that shares its stamp is no picture.
	// And a writer that had to force stamps apart may have changed their order.
	clock := cadence.Stamps{Ticks: x.stamps, PerSecond: perSecond}
	if areShared(x.stamps) && (clock.UsualInterval() > 1 || reordered && clock.Fit(0) == nil) {
		return nil
	}
	return x
}

// decodedStamps returns those of decoded frames, or nil if some are unknown. In an
// AVI a frame takes the stamp of the packet that releases it from the decoder, so
// the last few have none, and are taken to follow evenly.
func (l *listing) decodedStamps() []int64 {
	const maxHeldBack = 16
	switch {
	case l.unstamped == 0:
		return l.stamps
	case l.stamped < 2 || l.unstamped > maxHeldBack || l.stamped+l.unstamped != len(l.stamps):
		return nil
	}
	interval := cadence.Stamps{Ticks: l.stamps[:l.stamped]}.UsualInterval()
	for i := l.stamped; i < len(l.stamps); i++ {
		l.stamps[i] = l.stamps[i-1] + interval
	}
	return l.stamps
}

// span is the number of ticks that the packets cover, which an AVI counts as frames.
func (l *listing) span() int64 {
	last := len(l.stamps) - 1
	return (slices.Max(l.stamps) - l.stamps[0]) * int64(last+2) / int64(max(last, 1))
}

// areShared reports whether any two neighbours are equal.
func areShared(stamps []int64) bool {
	for i := 1; i < len(stamps); i++ {
		if stamps[i] == stamps[i-1] {
			return true
		}
	}
	return false
}

// An index finds frames by their stamps. Frames that come faster than the clock
// ticks share one, and are known by their order.
type index struct{ stamps, keys []int64 }

// firstAlike returns the first frame that has the stamp of a frame.
func (x *index) firstAlike(frame int) int {
	first, _ := slices.BinarySearch(x.stamps, x.stamps[frame])
	return first
}

// key returns the number of the key frame that a decoder must pass to reach a
// frame, or -1 for the start of the file. It must meet all frames of that stamp.
func (x *index) key(frame int) int {
	stamp := x.stamps[frame]
	k, isKey := slices.BinarySearch(x.keys, stamp)
	if isKey && !areShared(x.stamps[max(frame-1, 0):min(frame+2, len(x.stamps))]) {
		return k
	}
	return k - 1
}

// identify returns the frame that a picture with a stamp is, when the frame next
// is due. If no frame has that stamp, it returns the one after.
func (x *index) identify(stamp int64, next int) (frame int, exact bool) {
	if next < len(x.stamps) && x.stamps[next] == stamp {
		return next, true
	}
	return slices.BinarySearch(x.stamps, stamp)
}
