package tdms

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

// An object is the file, a group or a channel.
type object struct {
	// names has none for the file, one for a group, and two for a channel.
	names []string
	properties
	index   index
	hasData bool
	// list is the last list of objects that it was in.
	list   int
	values []float64
	epoch  int64
}

// properties are numbers, which a timestamp is too, and texts.
type properties struct {
	numbers map[string]float64
	texts   map[string]string
}

// An index says how a channel's data is stored in a chunk.
type index struct {
	// sample is zero for what is no real number. Size is that of a value, or zero for text.
	sample          draft.Type
	size            int
	count, textSize int64
	// widths is nil unless it is DAQmx data.
	widths  []int
	scalers []scaler
}

// A scaler is a DAQmx channel's place in a buffer. Scales name it by its id.
type scaler struct {
	draft.Field
	buffer int
	id     uint32
}

// What an index may begin with, in place of its length.
const (
	asBefore       = 0
	noData         = math.MaxUint32
	formatChanging = 0x1269
	digitalLine    = 0x126A
	// digitalLineAsDocumented is the number in NI's description of the format.
	digitalLineAsDocumented = 0x1369
)

const textType = 0x20

var (
	i8, i16, i32, i64 = signed(1), signed(2), signed(4), signed(8)
	u8, u16, u32, u64 = unsigned(1), unsigned(2), unsigned(4), unsigned(8)
	f32, f64          = draft.Type{Kind: draft.Float, Size: 4}, draft.Type{Kind: draft.Float, Size: 8}
	timestamp         = draft.Type{Kind: draft.Timestamp, Size: 16}

	types = map[uint32]draft.Type{1: i8, 2: i16, 3: i32, 4: i64, 5: u8, 6: u16, 7: u32, 8: u64, 9: f32, 10: f64,
		0x19: f32, 0x1A: f64, 0x21: u8, 0x44: timestamp}
	// unreadSizes are those of extended and complex numbers.
	unreadSizes = map[uint32]int{0x0B: 16, 0x1B: 16, 0x08000C: 8, 0x10000D: 16}
	daqmxTypes  = map[uint32]draft.Type{0: u8, 1: i8, 2: u16, 3: i16, 4: u32, 5: i32, 6: u64, 7: i64, 8: f32, 9: f64, math.MaxUint32: timestamp}
)

func signed(size int) draft.Type   { return draft.Type{Kind: draft.Signed, Size: size} }
func unsigned(size int) draft.Type { return draft.Type{Kind: draft.Unsigned, Size: size} }

// A cursor gives zeros once it has run short.
type cursor struct {
	rest             []byte
	bigEndian, short bool
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.rest) {
		c.rest, c.short = nil, true
		return make([]byte, timestamp.Size)
	}
	b := c.rest[:n]
	c.rest = c.rest[n:]
	return b
}

func (c *cursor) order() binary.ByteOrder {
	if c.bigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func (c *cursor) u32() uint32   { return c.order().Uint32(c.take(4)) }
func (c *cursor) u64() uint64   { return c.order().Uint64(c.take(8)) }
func (c *cursor) bytes() []byte { return c.take(int(c.u32())) }

// length reads a count, and bounds it so that no sum of sizes overflows.
func (c *cursor) length() int64 { return int64(min(c.u64(), 1<<36)) }

func (r *reader) readMetadata(flags uint32) error {
	r.blocks = nil
	if flags&newObjectList != 0 {
		r.listed = r.listed[:0]
		r.list++
	}
	c := &cursor{rest: r.metadata, bigEndian: flags&bigEndian != 0}
	for n := c.u32(); n > 0 && !c.short; n-- {
		path := c.bytes()
		o := r.objects[string(path)]
		if o == nil && len(r.all) > 2*sensor.MaxChannels {
			return draft.ErrTooWide
		}
		if o == nil {
			o = &object{names: splitPath(text.String(path)), properties: properties{map[string]float64{}, map[string]string{}}}
			r.objects[string(path)], r.all = o, append(r.all, o)
		}
		if o.list != r.list {
			o.list, r.listed = r.list, append(r.listed, o)
		}
		err := o.readIndex(c)
		if err == nil {
			err = o.readProperties(c)
		}
		if err != nil && !c.short {
			return err
		}
	}
	if c.short {
		return fault("its metadata ends too soon")
	}
	return nil
}

// splitPath reads /'group'/'channel', in which a quote is written twice.
func splitPath(path string) (names []string) {
	for strings.HasPrefix(path, "/'") {
		end := 2
		for end < len(path) && (path[end] != '\'' || strings.HasPrefix(path[end:], "''")) {
			if path[end] == '\'' {
				end++
			}
			end++
		}
		names = append(names, strings.ReplaceAll(path[2:end], "''", "'"))
		path = path[min(end+1, len(path)):]
	}
	return names
}

func unknownType(code uint32) error { return fault(fmt.Sprintf("it has the unknown type %#x", code)) }

func (o *object) readIndex(c *cursor) error {
	kind := c.u32()
	o.hasData = kind != noData
	if kind == noData || kind == asBefore {
		return nil
	}
	code := c.u32()
	c.u32() // the dimension, which is 1
	x := index{sample: types[code], count: c.length()}
	x.size = max(x.sample.Size, unreadSizes[code])
	switch {
	case kind == formatChanging || kind == digitalLine || kind == digitalLineAsDocumented:
		if err := x.readScalers(c, kind != formatChanging); err != nil {
			return err
		}
	case code == textType:
		x.textSize = c.length()
	case x.size == 0 && x.count > 0:
		return unknownType(code)
	}
	o.index = x
	return nil
}

func (x *index) readScalers(c *cursor, digital bool) error {
	for n := c.u32(); n > 0 && !c.short; n-- {
		code := c.u32()
		s := scaler{Field: draft.Field{Type: daqmxTypes[code]}, buffer: int(c.u32() & math.MaxInt32)}
		s.Offset = int(c.u32() & (1<<30 - 1))
		if s.Size == 0 {
			return unknownType(code)
		}
		if digital {
			s.Type, s.Offset, s.Mask = u8, s.Offset/8, 1<<(s.Offset%8)
			c.take(1)
		} else {
			c.u32()
		}
		s.id = c.u32()
		x.scalers = append(x.scalers, s)
	}
	const mostBuffers = 256
	n := c.u32()
	if n == 0 || n > mostBuffers || len(x.scalers) == 0 || len(x.scalers) > mostBuffers {
		return fault("its DAQmx index is impossible")
	}
	for range n {
		x.widths = append(x.widths, int(c.u32()))
	}
	x.sample = x.scalers[0].Type
	return nil
}

func (o *object) readProperties(c *cursor) error {
	for n := c.u32(); n > 0 && !c.short; n-- {
		name, code := string(c.bytes()), c.u32()
		switch t, isNumber := types[code]; {
		case code == textType:
			o.texts[name] = text.String(c.bytes())
		case isNumber:
			epoch := int64(1)
			o.numbers[name] = t.Decode(c.take(t.Size), c.bigEndian, &epoch)
		case code == 0 || unreadSizes[code] > 0:
			c.take(unreadSizes[code])
		default:
			return unknownType(code)
		}
	}
	return nil
}
