package tiff

import "example.org/jlx/container/internal/picture"

// metaMorphStamps returns the times of the planes of a MetaMorph stack, or nil.
// Its tag claims a fraction for each plane, but has six numbers: the third is
// the Julian day and the fourth the millisecond in it.
func metaMorphStamps(head *directory, frames int) []picture.Stamp {
	const recordSize = 6 * 4
	e := head.find(tagMetaMorph)
	if e.count < int64(frames) || frames < 2 {
		return nil
	}
	records, err := head.Bytes(nil, head.number(e.field), frames*recordSize)
	if err != nil {
		return nil
	}
	stamps := make([]picture.Stamp, frames)
	for i := range stamps {
		record := records[i*recordSize:]
		days := head.number(record[8:12]) - head.number(records[8:12])
		milliseconds := head.number(record[12:16]) - head.number(records[12:16])
		stamps[i].Seconds = float64(days*86400_000+milliseconds) / 1000
	}
	return stamps
}
