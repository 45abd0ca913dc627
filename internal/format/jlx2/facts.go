package jlx2

import (
	"fmt"
	"math"

	"example.org/jlx/frame"
)

const maxFacts = 1 << 10

// A fact is a named part of the description, which is left out if it has its zero value.
type fact struct {
	name  string
	isSet func(d *Description) bool
	write func(d *Description, b *builder)
	read  func(d *Description, c *cursor)
}

// A new fact needs a row here, and no new version. Begin its name with a capital
// if a reader that passed over it would give wrong results.
var facts = []fact{
	{"aspect",
		func(d *Description) bool { return d.PixelAspect != 0 },
		func(d *Description, b *builder) { b.quantity(d.PixelAspect) },
		func(d *Description, c *cursor) { d.PixelAspect = c.quantity() }},
	{"levels",
		func(d *Description) bool { return d.Black != 0 || d.White != 0 },
		func(d *Description, b *builder) { b.count(int(d.Black), int(d.White)) },
		func(d *Description, c *cursor) {
			d.Black, d.White = uint16(c.count(math.MaxUint16)), uint16(c.count(math.MaxUint16))
		}},
	{"bursts",
		func(d *Description) bool { return d.Bursts != frame.Bursts{} },
		func(d *Description, b *builder) { b.signed(int64(d.Bursts.First), int64(d.Bursts.Length)) },
		func(d *Description, c *cursor) {
			d.Bursts = frame.Bursts{First: frame.Number(c.signed()), Length: frame.Number(c.signed())}
		}},
	{"playback",
		func(d *Description) bool { return d.PlaybackRate },
		func(*Description, *builder) {},
		func(d *Description, _ *cursor) { d.PlaybackRate = true }},
	{"omitted",
		func(d *Description) bool { return len(d.Omitted) > 0 },
		func(d *Description, b *builder) {
			b.count(len(d.Omitted))
			for _, what := range d.Omitted {
				b.text(what)
			}
		},
		func(d *Description, c *cursor) {
			d.Omitted = nil
			for range c.count(min(maxFields, len(c.data))) {
				d.Omitted = append(d.Omitted, c.text())
			}
		}},
	{"inexact",
		func(d *Description) bool { return d.Inexact != "" },
		func(d *Description, b *builder) { b.text(d.Inexact) },
		func(d *Description, c *cursor) { d.Inexact = c.text() }},
	{"companions",
		func(d *Description) bool { return d.Companions > 0 },
		func(d *Description, b *builder) { b.count(d.Companions) },
		func(d *Description, c *cursor) { d.Companions = c.count(max(len(d.Originals)-1, 0)) }},
	{"parity",
		func(d *Description) bool { return d.Redundancy != Redundancy{} },
		func(d *Description, b *builder) {
			b.quantity(d.Redundancy.Percent)
			b.count(int(d.Redundancy.Group))
		},
		func(d *Description, c *cursor) {
			d.Redundancy = Redundancy{Percent: c.quantity(), Group: c.offset()}
			if !d.Redundancy.isValid() {
				c.fail()
			}
		}},
	{"Table",
		func(d *Description) bool { return d.Table != nil && !d.Table.isUsual() },
		(*Description).appendTableFact,
		(*Description).parseTableFact},
}

func (d *Description) appendFacts(b *builder) {
	var list builder
	count := 0
	for _, f := range facts {
		if f.isSet(d) {
			var value builder
			f.write(d, &value)
			list.text(f.name)
			list.text(string(value))
			count++
		}
	}
	b.count(count)
	*b = append(*b, list...)
}

func (d *Description) parseFacts(c *cursor) error {
	for range c.count(maxFacts) {
		name, value := c.text(), &cursor{data: c.bytes(c.count(len(c.data)))}
		if !d.parseFact(name, value) && name != "" && 'A' <= name[0] && name[0] <= 'Z' {
			return fmt.Errorf("the feature %.40q of JLX2 is %w: open the file with a newer jlx", name, frame.ErrUnsupported)
		}
		if value.failed {
			c.fail()
		}
	}
	return nil
}

func (d *Description) parseFact(name string, value *cursor) (known bool) {
	for _, f := range facts {
		if f.name == name {
			f.read(d, value)
			return true
		}
	}
	return false
}
