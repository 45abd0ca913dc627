package reference

// probability follows "Probabilities" in small.md.
type probability struct{ share, age, decisions, ones int }

func (c *probability) learn(decision int) {
	c.decisions++
	c.ones += decision
	if c.decisions == 32 {
		*c = probability{share: (c.share*c.age + c.ones*131071) / (c.age + 1), age: min(c.age+1, 15)}
	}
}

type smallContextName struct {
	plane, class, slot int
	flat               bool
}

func (n smallContextName) k() int {
	if n.flat || n.class < 7 {
		return 0
	}
	return (n.class - 5) / 2
}

func (n smallContextName) mask() int {
	switch {
	case n.class < 6:
		return 3
	case n.class < 9:
		return 2
	}
	return 0
}

func (n smallContextName) fraction() int {
	switch n.slot {
	case 4:
		return 0
	case 5:
		return 64
	}
	return 16*n.slot + 28 - 8*n.mask()
}

func (n smallContextName) tail(d int) int {
	if d < 0 {
		return 1<<40 - n.tail(-d)
	}
	width := (5+2*(n.class%2))<<(n.class/2+1) - 6
	t := 96 * d / width
	return 1 << 60 / (1<<21 + 1<<14*t + 1<<7*t*t + t*t*t)
}

type smallContext struct {
	up    probability
	sides [2]struct {
		more [16]probability
		half [4]probability
		edge probability
	}
}

func freshContext(n smallContextName) *smallContext {
	ratio := func(a, b int) probability {
		return probability{share: clamp(a<<22/max(b, 1), 1<<16, 1<<22-1<<16), age: 2}
	}
	context := &smallContext{up: ratio(n.tail(32-n.fraction()), 1<<40)}
	for side, start := range []int{n.fraction() - 32, 32 - n.fraction()} {
		t := func(i int) int { return n.tail(start + 32<<n.k()*i) }
		probabilities := &context.sides[side]
		for j := range probabilities.more {
			probabilities.more[j] = ratio(t(2*j+2), t(2*j))
		}
		for j := range probabilities.half {
			probabilities.half[j] = ratio(t(2*j+1)-t(2*j+2), t(2*j)-t(2*j+2))
		}
		probabilities.edge = probability{share: 1 << 21, age: 2}
	}
	return context
}
