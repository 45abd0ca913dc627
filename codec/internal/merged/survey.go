package merged

// Steps is the number of parts into which a survey divides the probabilities up to 1.
const Steps = 1000

// LowestPercent is the probability at which merged codes give way to Golomb codes.
const LowestPercent = 4

// A Rated code knows its bits per decision at every probability i/Steps up to a half.
type Rated struct {
	Code
	Rates [Steps/2 + 1]float64
}

// Survey builds and rates every code for the probabilities from LowestPercent to 50.
func Survey() (all []*Rated) {
	for percent := LowestPercent; percent <= 50; percent++ {
		for w := MinW; w <= MaxW; w++ {
			for _, code := range Build(percent, w) {
				all = append(all, rate(code))
			}
		}
	}
	return all
}

// A kind is the strings with the same numbers of ones and zeros.
type kind struct{ ones, zeros, bits, decisions int }

func kindsOf(c Code) (kinds []kind) {
	var place [MaxW + 1][MaxW + 1]int
	for i, s := range c.Strings {
		ones, zeros := s.Ones(), s.Len()-s.Ones()
		if place[ones][zeros] == 0 {
			kinds = append(kinds, kind{ones: ones, zeros: zeros})
			place[ones][zeros] = len(kinds)
		}
		k := &kinds[place[ones][zeros]-1]
		k.bits += int(c.Lengths[i])
		k.decisions += s.Len()
	}
	return kinds
}

// rate converts each product, which forbids fused multiply-adds: only some
// processors would use them.
func rate(c Code) *Rated {
	r, kinds := &Rated{Code: c}, kindsOf(c)
	for step := range r.Rates {
		rare, common := powers(float64(step)/Steps), powers(float64(Steps-step)/Steps)
		var bits, decisions float64
		for _, k := range kinds {
			weight := rare[k.ones] * common[k.zeros]
			bits += float64(weight * float64(k.bits))
			decisions += float64(weight * float64(k.decisions))
		}
		r.Rates[step] = bits / decisions
	}
	return r
}

func powers(x float64) (p [MaxW + 1]float64) {
	p[0] = 1
	for i := range MaxW {
		p[i+1] = p[i] * x
	}
	return p
}
