package storage

import (
	"time"
)

// Date returns a moment on a clock of an unknown zone, and whether a camera can have run then.
func Date(year, month, day, hour, minute, second int) (date time.Time, ok bool) {
	date = time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	isNormal := int(date.Month()) == month && date.Day() == day && date.Hour() == hour && date.Minute() == minute && date.Second() == second
	return date, isNormal && year >= 1980 && year <= 2100
}

// SystemTime writes the eight words in which Windows gives a moment, or nothing if they are none.
func SystemTime(r Record) string {
	date, ok := Date(r.U16(0), r.U16(2), r.U16(6), r.U16(8), r.U16(10), r.U16(12))
	if !ok || r.U16(14) > 999 {
		return ""
	}
	return date.Add(time.Duration(r.U16(14)) * time.Millisecond).Format("2006-01-02 15:04:05.000")
}
