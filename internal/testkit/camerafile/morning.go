package camerafile

import "example.org/jlx/frame"

// Shot returns a Paint for dark, noisy frames, in which a bright square crosses the
// picture in the eight frames from an index on. A misfire has an index past its end.
func Shot(seed, from int) func(index int, f *frame.Frame) {
	return func(index int, f *frame.Frame) {
		noise, side := uint32(seed*7919+index+1)*2654435761, f.Height/4
		left := (index - from) * (f.Width - side) / 7
		for y := range f.Height {
			for x := range f.Width {
				noise = noise*1664525 + 1013904223
				level := 1024 + 16*x + int(noise>>25)
				if index >= from && index < from+8 && x >= left && x < left+side && y >= side && y < 2*side {
					level += 2048
				}
				f.SetSample(x, y, 0, uint16(level)>>(16-f.Bits))
			}
		}
	}
}
