package cine

import "example.org/jlx/container/internal/storage"

// ReadHeader returns what a cine without its pixels says of its frames: their size, count,
// numbers and times. The timeline reads from f.
func ReadHeader(f *storage.File) (*storage.Facts, error) {
	c, info := &file{File: f}, f.Facts("")
	if err := c.readHeaders(); err != nil {
		return nil, err
	}
	info.Width, info.Height, info.Frames = c.bitmap.I32(atWidth), c.bitmap.I32(atHeight), c.header.I32(atCount)
	if c.setup.I32(atRotate)%180 != 0 {
		info.Width, info.Height = info.Height, info.Width
	}
	if info.Frames < 1 {
		return nil, storage.Damaged("it describes no frames")
	}
	c.describeCamera(info)
	return info, c.readTimes(info)
}
