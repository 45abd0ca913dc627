package cine

import (
	"cmp"
	"math"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/packing"
)

// The fields of SETUP.
const (
	atOldRate     = 0
	atMark        = 140
	atLength      = 142
	atSerial      = 743
	atFlipH       = 756
	atFlipV       = 760
	atRate        = 768
	atExposureUs  = 772
	atSoftware    = 800
	atCFA         = 808
	atGains       = 852
	atRotate      = 884
	atRealBits    = 896
	atExposureNs  = 1568
	atDescription = 1596
	atBlack       = 5732
	atWhite       = 5736
	atCropped     = 6868
	atCrop        = 6872
	atResampled   = 6888
	atMatrix      = 7252
	atModel       = 10128
	atDecimation  = 10388
	atPreciseRate = 10400
)

// rate is the rate at which the camera ran, whatever was saved.
func (c *file) rate() frame.Rate {
	whole := cmp.Or(float64(c.setup.U32(atRate)), float64(c.setup.U16(atOldRate)))
	if precise := c.setup.F64(atPreciseRate); precise > whole-1 && precise < whole+1 && precise > 0 {
		return storage.Rate(precise)
	}
	return storage.Rate(whole)
}

// decimation is the number of frames that the camera took for each one saved.
func (c *file) decimation() float64 { return max(1, min(1e6, c.setup.F32(atDecimation))) }

func (c *file) exposure() frame.Time {
	return cmp.Or(frame.Time(c.setup.U32(atExposureNs))*frame.Nanosecond, frame.Time(c.setup.U32(atExposureUs))*frame.Microsecond)
}

// describeCamera tells what also holds for images that were exported from the cine.
func (c *file) describeCamera(info *storage.Facts) {
	s := c.setup
	info.Note("Camera", s.Text(atModel, 256))
	info.NoteIf(s.U32(atSerial) != 0, "Serial number", "%d", s.U32(atSerial))
	info.NoteIf(s.U32(atSoftware) != 0, "Software version", "%d", s.U32(atSoftware))
	info.Note("Description", storage.Brief(s.Text(atDescription, 4096)))
	info.NoteIf(c.rate() > 0, "Camera's rate", "%s", units.Rate(c.rate()))
	info.NoteIf(c.decimation() > 1, "Saved", "one frame in %g", c.decimation())
	info.NoteIf(c.exposure() > 0, "Exposure setting", "%s", units.Duration(c.exposure()))
	info.NoteIf(c.header.U32(atTotalCount) > 0, "Frames recorded", "%d", c.header.U32(atTotalCount))
}

func (c *file) describe(info *storage.Facts) {
	s := c.setup
	c.describeCamera(info)
	info.NoteIf(s.I32(atWhite) > 0, "Black and white levels", "%d and %d, as stored", s.I32(atBlack), s.I32(atWhite))
	info.NoteIf(s.U32(atFlipH) != 0, "Horizontal flip", "applied")
	info.NoteIf(s.U32(atFlipV) != 0, "Vertical flip", "applied")
	info.NoteIf(s.I32(atRotate) != 0, "Rotation", "%d° anticlockwise", s.I32(atRotate))
	info.NoteIf(s.U32(atCropped) != 0, "Crop (not applied)", "left %d, top %d, right %d, bottom %d",
		s.I32(atCrop), s.I32(atCrop+4), s.I32(atCrop+8), s.I32(atCrop+12))
	if info.Pixel.IsBayer() {
		info.RedGain, info.BlueGain = c.whiteBalance()
	}
}

// readLevels passes over levels that cannot be those of the samples as they were saved.
func (c *file) readLevels(info *storage.Facts, p packing.Packing) {
	black, white, top := c.setup.I32(atBlack), c.setup.I32(atWhite), int(info.Max())
	if p.Companded {
		top = 1<<p.Depth - 1
	}
	if black < 0 || black > top/2 || white <= top/2 || white > top {
		return
	}
	levels := frame.New(frame.Layout{Width: 2, Height: 1, Bits: 16, Pixel: frame.Grey})
	copy(levels.Pix16(), []uint16{uint16(black), uint16(white)})
	if p.Companded {
		packing.Linearise(levels)
	}
	info.Black, info.White = levels.Pix16()[0], levels.Pix16()[1]
}

// whiteBalance prefers the gains. Newer cameras leave them at 1, and fold the
// balance into the colour matrix.
func (c *file) whiteBalance() (red, blue float64) {
	isGain := func(g float64) bool { return g > 1.0/16 && g < 16 }
	red, blue = c.setup.F32(atGains), c.setup.F32(atGains+4)
	if r, b := c.matrixBalance(); isGain(r) && isGain(b) && (math.Abs(red-1)+math.Abs(blue-1) < 1e-3 || red == 0) {
		return r, b
	}
	if isGain(red) && isGain(blue) {
		return red, blue
	}
	return 0, 0
}

// matrixBalance finds the sensor's reading that the matrix turns into white,
// by Cramer's rule. The determinant cancels in the ratios.
func (c *file) matrixBalance() (red, blue float64) {
	m := func(row, column int) float64 { return c.setup.F32(atMatrix + 4*(3*(row%3)+column%3)) }
	var white [3]float64
	for i := range white {
		for row := range 3 {
			white[i] += m(row+1, i+1)*m(row+2, i+2) - m(row+1, i+2)*m(row+2, i+1)
		}
	}
	return white[1] / white[0], white[1] / white[2]
}
