package strided

import (
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// NoteBinning tells how many of the sensor's pixels went into one, and gives unequal
// numbers their pixel aspect. A spectrum, binned to a row or a few, has no shape to keep.
func NoteBinning(info *storage.Facts, across, down int) {
	const mostUnequal = 16
	if across < 1 || down < 1 || across*down == 1 {
		return
	}
	info.Notef("Binning", "%d×%d", across, down)
	if info.Height > 1 && max(across, down)/min(across, down) <= mostUnequal {
		stack := picture.Stack{Facts: info}
		stack.SetPixelSize(&picture.Picture{}, picture.PixelSize{Width: float64(across), Height: float64(down), Calibrated: true})
	}
}
