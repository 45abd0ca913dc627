package strided

import (
	"strconv"
	"time"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// Exposure returns a stated one, or zero if it is not credible.
func Exposure(seconds float64) frame.Time {
	const day = 24 * 60 * 60
	if !(seconds > 0 && seconds <= day) {
		return 0
	}
	return frame.Seconds(seconds)
}

// Single returns the single-precision field at offset as the decimal that was meant: 0.01, and not 0.0099999998.
func Single(r storage.Record, offset int) float64 {
	const digits = 7
	meant, _ := strconv.ParseFloat(strconv.FormatFloat(r.F32(offset), 'g', digits, 32), 64)
	return meant
}

// NoteBinning tells how many of the sensor's pixels went into one, and gives unequal
// numbers their pixel aspect. A spectrum, binned to a row or a few, has no shape to keep.
func NoteBinning(info *storage.Facts, across, down int) {
	const mostUnequal = 16
	if across < 1 || down < 1 || across*down == 1 {
		return
	}
	info.NoteIf(true, "Binning", "%d×%d", across, down)
	if info.Height > 1 && max(across, down)/min(across, down) <= mostUnequal {
		stack := picture.Stack{Facts: info}
		stack.SetPixelSize(&picture.Picture{}, picture.PixelSize{Width: float64(across), Height: float64(down), Calibrated: true})
	}
}

// Date returns a moment on a clock of an unknown zone, and whether a camera can have run then.
func Date(year, month, day, hour, minute, second int) (date time.Time, ok bool) {
	date = time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	isNormal := int(date.Month()) == month && date.Day() == day && date.Hour() == hour && date.Minute() == minute && date.Second() == second
	return date, isNormal && year >= 1980 && year <= 2100
}

// SystemTime writes the eight words in which Windows gives a moment, or nothing if they are none.
func SystemTime(r storage.Record) string {
	date, ok := Date(r.U16(0), r.U16(2), r.U16(6), r.U16(8), r.U16(10), r.U16(12))
	if !ok || r.U16(14) > 999 {
		return ""
	}
	return date.Add(time.Duration(r.U16(14)) * time.Millisecond).Format("2006-01-02 15:04:05.000")
}
