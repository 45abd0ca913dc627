package reference

// Facts are those of "Facts". One that a file does not state is zero.
type Facts struct {
	Aspect                  float64
	Black, White            int
	BurstFirst, BurstLength int64
	Playback                bool
	Omitted                 []string
	Inexact                 string
	Companions              int
	ParityPercent           float64
	GroupSize               int
}

// readFacts gives d its table, if that is among the facts.
func readFacts(r *byteReader, d *Description) (f Facts) {
	for range r.uintTo(maxFacts) {
		name, value := r.text(), byteReader{[]byte(r.text())}
		switch name {
		case "aspect":
			f.Aspect = value.f64()
		case "levels":
			f.Black, f.White = value.uintTo(65535), value.uintTo(65535)
		case "bursts":
			f.BurstFirst, f.BurstLength = value.int(), value.int()
		case "playback":
			f.Playback = true
		case "omitted":
			for range value.uintTo(maxMetadata) {
				f.Omitted = append(f.Omitted, value.text())
			}
		case "inexact":
			f.Inexact = value.text()
		case "companions":
			f.Companions = value.uintTo(maxOriginals)
		case "parity":
			f.ParityPercent, f.GroupSize = value.f64(), value.uintTo(128<<20)
		case "Table":
			require(d.table == nil && d.Bits > 8, "there is one table, and with it bits is above 8")
			d.codeBits, d.table = value.uintTo(16), readTable(&value)
			require(d.codeBits > 8 && d.table != nil, "codes have 9 to 16 bits, and their table has an entry")
		default:
			require(name == "" || name[0] < 'A' || name[0] > 'Z', "a fact whose name begins with a capital is known")
		}
	}
	return f
}
