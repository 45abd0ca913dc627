package picture

import (
	"encoding/binary"
	"testing"

	"example.org/jlx/container/internal/storage"
)

func TestIntegersOf64BitsAreExactWhileADoubleHoldsThem(t *testing.T) {
	for _, c := range []struct {
		kind    SampleType
		first   int64
		isExact bool
	}{{Int64, -7, true}, {Uint64, 1<<53 - 4, true}, {Int64, -1 << 60, false}, {Uint64, -9, false}} {
		stored := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, uint64(c.first)), uint64(c.first+3))
		values, covered, info := make([]float64, 2), noValues(), new(storage.Facts)
		c.kind.widen(values, stored)
		covered.add(values)
		covered.scale().describe(info, c.kind)
		if info.Inexact == "" != c.isExact || values[1]-values[0] == 3 != c.isExact {
			t.Errorf("%v from %d: %v, %q", c.kind, c.first, values, info.Inexact)
		}
	}
}
