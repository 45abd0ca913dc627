package pco

import (
	"time"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
)

// stampPixels is how many pixels a stamp takes. Each has two decimal digits, four bits to a digit.
const stampPixels = 14

// A stamp is what the camera wrote over the first pixels of a picture.
type stamp struct {
	counter int
	date    time.Time
	// shift is the number of unused low bits in each pixel.
	shift int
}

// findStamp tries each alignment, since a stamp is shifted with the samples and the
// header gives no depth. Only one of them makes a year.
func findStamp(pixels storage.Record) *stamp {
	for shift := 0; shift <= 8 && len(pixels) == 2*stampPixels; shift++ {
		if s := readStamp(pixels, shift); s != nil {
			return s
		}
	}
	return nil
}

func readStamp(pixels storage.Record, shift int) *stamp {
	isDecimal := true
	next := func(count int) (number int) {
		for range count {
			pixel := pixels.U16(0)
			tens, ones := pixel>>shift>>4, pixel>>shift&15
			isDecimal = isDecimal && tens <= 9 && ones <= 9 && pixel>>shift<<shift == pixel
			number, pixels = number*100+tens*10+ones, pixels[2:]
		}
		return number
	}
	counter := next(4)
	date, isDate := storage.Date(next(2), next(1), next(1), next(1), next(1), next(1))
	date = date.Add(time.Duration(next(3)) * time.Microsecond)
	if !isDecimal || !isDate {
		return nil
	}
	return &stamp{counter, date, shift}
}

func (s *stamp) time() picture.Stamp {
	return picture.Stamp{Whole: s.date.Unix(), Seconds: float64(s.date.Nanosecond()) / 1e9}
}

func (s *stamp) describe(info *storage.Facts) {
	info.Notef("Camera's stamp", "image %d at %s", s.counter, s.date.Format("2006-01-02 15:04:05.000000"))
	info.Notef("Stamp's place", "the first %d pixels, which are left as they are", stampPixels)
	info.NoteIf(s.shift > 0, "Sensor depth", "%d bits, stored left-aligned", 16-s.shift)
}
