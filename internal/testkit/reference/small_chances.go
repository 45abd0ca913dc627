package reference

// chance follows "Chances" in small.md.
type chance struct{ share, age, decisions, ones int }

func (c *chance) learn(decision int) {
	c.decisions++
	c.ones += decision
	if c.decisions == 32 {
		*c = chance{share: (c.share*c.age + c.ones*131071) / (c.age + 1), age: min(c.age+1, 15)}
	}
}

type smallCellName struct {
	plane, class, slot int
	flat               bool
}

func (n smallCellName) k() int {
	if n.flat || n.class < 7 {
		return 0
	}
	return (n.class - 5) / 2
}

func (n smallCellName) mask() int {
	switch {
	case n.class < 6:
		return 3
	case n.class < 9:
		return 2
	}
	return 0
}

func (n smallCellName) fraction() int {
	switch n.slot {
	case 4:
		return 0
	case 5:
		return 64
	}
	return 16*n.slot + 28 - 8*n.mask()
}

func (n smallCellName) tail(d int) int {
	if d < 0 {
		return 1<<40 - n.tail(-d)
	}
	width := (5+2*(n.class%2))<<(n.class/2+1) - 6
	t := 96 * d / width
	return 1 << 60 / (1<<21 + 1<<14*t + 1<<7*t*t + t*t*t)
}

type smallCell struct {
	up    chance
	sides [2]struct {
		more [16]chance
		half [4]chance
		edge chance
	}
}

func freshCell(n smallCellName) *smallCell {
	ratio := func(a, b int) chance { return chance{share: clamp(a<<22/max(b, 1), 1<<16, 1<<22-1<<16), age: 2} }
	cell := &smallCell{up: ratio(n.tail(32-n.fraction()), 1<<40)}
	for side, start := range []int{n.fraction() - 32, 32 - n.fraction()} {
		t := func(i int) int { return n.tail(start + 32<<n.k()*i) }
		chances := &cell.sides[side]
		for j := range chances.more {
			chances.more[j] = ratio(t(2*j+2), t(2*j))
		}
		for j := range chances.half {
			chances.half[j] = ratio(t(2*j+1)-t(2*j+2), t(2*j)-t(2*j+2))
		}
		chances.edge = chance{share: 1 << 21, age: 2}
	}
	return cell
}
