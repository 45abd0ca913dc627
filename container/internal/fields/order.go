// Package fields presents each frame of interlaced video as its two fields,
// which were exposed one after the other.
package fields

import (
	"cmp"
	"context"
	"slices"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// An Order says which field of the upright picture is the earlier. The zero
// value is progressive video.
type Order string

// In a picture that was turned on its side, the fields are columns.
const (
	TopFirst    Order = "top first"
	BottomFirst Order = "bottom first"
	LeftFirst   Order = "left first"
	RightFirst  Order = "right first"
	Unstated    Order = "not stated"
)

// The order travels as a line of metadata, so that an archive keeps it.
const (
	orderName    = "Field order"
	alreadySplit = Order("each frame is one field")
	wovenWarning = "the video is interlaced, so each frame holds two moments in alternate lines; --fields opens them one by one"
)

// Turned returns the order after p has made a picture of the stored height upright.
func (o Order) Turned(p packing.Packing, storedHeight int) Order {
	if o != TopFirst && o != BottomFirst {
		return o
	}
	first := o.firstLine()
	if p.FlipV {
		first = (first + storedHeight - 1) & 1
	}
	if p.Transpose {
		return []Order{LeftFirst, RightFirst}[first]
	}
	return []Order{TopFirst, BottomFirst}[first]
}

func (o Order) inColumns() bool { return o == LeftFirst || o == RightFirst }

func (o Order) firstLine() int {
	if o == BottomFirst || o == RightFirst {
		return 1
	}
	return 0
}

// Declare records that a video is interlaced, if it is and that is news.
func Declare(info *storage.Facts, order Order) {
	if order != "" && declared(&info.Info) == "" {
		info.Note(orderName, string(order))
		info.Warn(wovenWarning)
	}
}

// Recall warns that an archive was made of interlaced video.
func Recall(info *frame.Info) {
	if order := declared(info); order != "" && order != alreadySplit {
		info.Warnings = append(info.Warnings, wovenWarning)
	}
}

func declared(info *frame.Info) Order {
	for _, field := range info.Metadata {
		if field.Name == orderName {
			return Order(field.Value)
		}
	}
	return ""
}

// settle returns the order of a source's fields, and the grounds for it in words.
func settle(ctx context.Context, src frame.Source) (order Order, grounds string, err error) {
	order = declared(src.Info())
	if slices.Contains([]Order{TopFirst, BottomFirst, LeftFirst, RightFirst}, order) {
		return order, "as the file states", nil
	}
	order, err = judge(ctx, src)
	if order == "" {
		return TopFirst, "by assumption: the file states no order, and too little moves to tell", err
	}
	return order, "judging by the motion, since the file states no order", err
}

// judge finds the order from the pictures, or returns none. A frame's later field
// is one field from the next frame's earlier one; the other two are three apart.
func judge(ctx context.Context, src frame.Source) (Order, error) {
	const places, decisive = 5, 1.2
	var ifTopFirst, ifBottomFirst float64
	pairs := src.Info().Frames - 1
	for k := range min(places, pairs) {
		index := (2*k + 1) * pairs / (2 * min(places, pairs))
		a, errA := frame.Read(ctx, src, index)
		b, errB := frame.Read(ctx, src, index+1)
		if cmp.Or(errA, errB) == nil {
			ifTopFirst, ifBottomFirst = ifTopFirst+mismatch(a, b), ifBottomFirst+mismatch(b, a)
		}
	}
	switch {
	case ifBottomFirst > decisive*ifTopFirst:
		return TopFirst, ctx.Err()
	case ifTopFirst > decisive*ifBottomFirst:
		return BottomFirst, ctx.Err()
	}
	return "", ctx.Err()
}

// mismatch sums how much the bottom field of one frame differs from the top field of another.
func mismatch(bottom, top *frame.Frame) (sum float64) {
	for y := 1; y < top.Height-1; y += 2 {
		for x := range top.Width {
			d := 2*float64(bottom.Sample(x, y, 0)) - float64(top.Sample(x, y-1, 0)) - float64(top.Sample(x, y+1, 0))
			sum += d * d
		}
	}
	return sum
}
