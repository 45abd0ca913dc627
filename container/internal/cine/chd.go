package cine

import "example.org/jlx/container/internal/storage"

// A Header is what a cine without its pixels says.
type Header struct {
	// Facts have the frames' size, count, numbers and times.
	*storage.Facts
	// IsReshaped says that pictures are cropped, resampled or turned as they are exported.
	IsReshaped bool
}

// ReadHeader reads a .chd. The timeline goes on reading from f.
func ReadHeader(f *storage.File) (Header, error) {
	c, info := &file{File: f}, f.Facts("")
	if err := c.readHeaders(); err != nil {
		return Header{}, err
	}
	info.Width, info.Height, info.Frames = c.bitmap.I32(atWidth), c.bitmap.I32(atHeight), c.header.I32(atCount)
	if info.Frames < 1 {
		return Header{}, storage.Damaged("it describes no frames")
	}
	c.describeCamera(info)
	isReshaped := c.setup.U32(atCropped) != 0 || c.setup.U32(atResampled) != 0 || c.setup.I32(atRotate)%180 != 0
	return Header{info, isReshaped}, c.readTimes(info)
}
