package frame

import "fmt"

// The largest picture that opens. Headers that claim more are refused before
// anything is allocated.
const (
	MaxSide = 65535
	MaxSize = 1 << 29
)

// Pixel says what the samples of a picture mean.
type Pixel string

// A Bayer pattern names the 2×2 cell at the top left, row by row.
const (
	Grey      Pixel = "grey"
	RGB       Pixel = "rgb"
	BayerRGGB Pixel = "bayer-rggb"
	BayerGRBG Pixel = "bayer-grbg"
	BayerGBRG Pixel = "bayer-gbrg"
	BayerBGGR Pixel = "bayer-bggr"
)

// Bayer returns the mosaic whose red samples lie in the columns and rows with
// the parity of x and y.
func Bayer(x, y int) Pixel {
	return [2][2]Pixel{{BayerRGGB, BayerGRBG}, {BayerGBRG, BayerBGGR}}[y&1][x&1]
}

// IsBayer reports whether p is a colour mosaic.
func (p Pixel) IsBayer() bool {
	return p == BayerRGGB || p == BayerGRBG || p == BayerGBRG || p == BayerBGGR
}

// Red returns the position of the red sample in a mosaic's 2×2 cell.
func (p Pixel) Red() (x, y int) {
	if p == BayerGRBG || p == BayerBGGR {
		x = 1
	}
	if p == BayerGBRG || p == BayerBGGR {
		y = 1
	}
	return x, y
}

// A Layout is the shape of a picture's samples.
type Layout struct {
	Width, Height int
	// Bits is the depth that the camera states, up to 16. Files misstate it,
	// so a sample may exceed Max; it is never masked.
	Bits  int
	Pixel Pixel
}

// Channels returns the number of samples in a pixel.
func (l Layout) Channels() int {
	if l.Pixel == RGB {
		return 3
	}
	return 1
}

// SampleBytes returns the number of bytes in a sample.
func (l Layout) SampleBytes() int {
	if l.Bits > 8 {
		return 2
	}
	return 1
}

// Stride returns the number of bytes in a row.
func (l Layout) Stride() int { return l.Width * l.Channels() * l.SampleBytes() }

// Size returns the number of bytes in a picture.
func (l Layout) Size() int { return l.Stride() * l.Height }

// Max returns the value of a saturated sample.
func (l Layout) Max() uint16 { return uint16(1<<l.Bits - 1) }

// Validate reports why no frame can have this layout, if so.
func (l Layout) Validate() error {
	switch {
	case l.Width < 1 || l.Height < 1 || l.Width > MaxSide || l.Height > MaxSide:
		return fmt.Errorf("a picture of %d×%d is impossible: each side is 1 to %d pixels", l.Width, l.Height, MaxSide)
	case l.Bits < 1 || l.Bits > 16:
		return fmt.Errorf("samples of %d bits are %w: 16 bits is the most", l.Bits, ErrUnsupported)
	case l.Pixel != Grey && l.Pixel != RGB && !l.Pixel.IsBayer():
		return fmt.Errorf("pixels of kind %q are %w: grey, rgb and the four Bayer patterns are known", l.Pixel, ErrUnsupported)
	case l.Size() > MaxSize:
		return fmt.Errorf("a picture of %v is %w: it takes more than the limit of %d MiB", l, ErrUnsupported, MaxSize>>20)
	}
	return nil
}

func (l Layout) String() string {
	return fmt.Sprintf("%d×%d, %d-bit %s", l.Width, l.Height, l.Bits, l.Pixel)
}
