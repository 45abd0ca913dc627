package cine

import (
	"math"
	"slices"

	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// The kinds of tagged block that are read.
const (
	stampBlock    = 1002
	exposureBlock = 1003
)

// unreadBlocks name those that hold other measurements.
var unreadBlocks = map[int]string{
	1000: "the recorded signals", 1001: "time stamps of an old kind", 1004: "the range data", 1005: "the binary signals", 1006: "the analogue signals",
}

const (
	blockHeader = 8
	maxBlocks   = 1024
	// ticksPerSecond is the unit of stamps and exposures.
	ticksPerSecond = 1 << 32
)

func (c *file) readTimes(info *storage.Facts) error {
	header := frame.Steady{
		First: frame.Number(c.header.I32(atFirstNumber)),
		Rate:  c.rate() / frame.Rate(c.decimation()), Shutter: c.exposure(),
	}
	info.Timeline, info.Rate, info.Triggered = header, header.Rate, true
	if header.Rate != c.rate() {
		info.HeaderRate = c.rate()
	}
	times, exposures := c.readBlocks(info)
	clock := stamps.Stamps{PerSecond: ticksPerSecond, Trigger: c.header.I64(atTrigger), Triggered: true}
	info.Note("Trigger time", clock.Date(clock.Trigger))
	if times != nil {
		clock.At = times.At
		if err := clock.Apply(info, header); err != nil {
			return err
		}
	}
	if exposures != nil {
		info.Timeline = stamps.WithExposures(info.Timeline, exposureIn(exposures, info.Rate))
	}
	return nil
}

// exposureIn passes over exposures that are longer than a frame lasts.
func exposureIn(table *storage.Table, rate frame.Rate) func(index int) frame.Time {
	return func(index int) frame.Time {
		ticks, _ := table.At(index)
		seconds := float64(ticks) / ticksPerSecond
		if seconds*float64(rate) > 2 {
			return 0
		}
		return frame.Time(math.Round(seconds*1e9)) * frame.Nanosecond
	}
}

// readBlocks walks the tagged blocks. A table that is missing or short is nil.
func (c *file) readBlocks(info *storage.Facts) (times, exposures *storage.Table) {
	at, end := int64(c.header.U32(atSetup)+len(c.setup)), int64(c.header.U32(atPositions))
	for n := 0; n < maxBlocks && at+blockHeader <= end; n++ {
		block, _ := c.Bytes(nil, at, blockHeader)
		size, kind := int64(block.U32(0)), block.U16(4)
		table := func(width int) *storage.Table {
			if need := blockHeader + int64(info.Frames*width); need > size || at+need > min(end, c.Size) {
				info.Fault("block %d of the header is too short for %d frames, and is not used", kind, info.Frames)
				return nil
			}
			return storage.NewTable(c.File, at+blockHeader, info.Frames, width)
		}
		if size < blockHeader || at+size > end {
			info.Fault("a block of the header (type %d, at byte %d) has the impossible length %d; it and any time stamps or exposures after it are not used", kind, at, size)
			break
		}
		switch kind {
		case stampBlock:
			times = table(8)
		case exposureBlock:
			exposures = table(4)
		}
		if what, unread := unreadBlocks[kind]; unread && c.holdsData(at+blockHeader, size-blockHeader) {
			info.Omit(what, "look in the camera's own program")
		}
		at += size
	}
	return times, exposures
}

// holdsData reports whether the start of a block is not all zeros, as that of
// an input with nothing connected is.
func (c *file) holdsData(offset, size int64) bool {
	const examined = 1 << 16
	data, _ := c.Bytes(nil, offset, int(min(size, examined)))
	return slices.ContainsFunc(data, func(b byte) bool { return b != 0 })
}
