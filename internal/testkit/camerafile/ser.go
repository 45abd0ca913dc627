package camerafile

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// SER is a SER file.
type SER struct {
	Recording
	// BigEndian is the order of the samples, and Flag what the header says.
	BigEndian, Flag bool
	BGR             bool
	// Unfinished leaves the count at 0, and Unstamped leaves out the trailer.
	Unfinished, Unstamped bool
}

func (s SER) write(w *writer) {
	const perSecond, unixEpoch = 10_000_000, 621355968000000000
	colours := map[frame.Pixel]int{frame.BayerRGGB: 8, frame.BayerGRBG: 9, frame.BayerGBRG: 10, frame.BayerBGGR: 11, frame.RGB: 100}
	header := fields{18: colours[s.Pixel] + flag(s.BGR), 22: flag(s.Flag), 26: s.Width, 30: s.Height, 34: s.Bits, 38: s.Frames * flag(!s.Unfinished)}.record(162)
	copy(header, "LUCAM-RECORDER")
	copy(header[82:], "Made-up camera")
	w.bytes(header)
	w.int(8, unixEpoch+Epoch*perSecond)
	w.int(8, unixEpoch+Epoch*perSecond)
	for i := range s.Frames {
		w.picture(s.Recording, packing.Packing{Depth: 8 * s.SampleBytes(), BigEndian: s.BigEndian, BGR: s.BGR}, i)
	}
	for i := range s.Frames * flag(!s.Unfinished && !s.Unstamped) {
		w.int(8, unixEpoch+s.ticks(i, perSecond))
	}
}
