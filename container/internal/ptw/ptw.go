// Package ptw reads the .ptw files of Cedip's and FLIR's infrared cameras.
package ptw

import (
	"bytes"
	"context"
	"time"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

// The fields of the main header.
const (
	atVersion         = 5
	atHeaderSize      = 11
	atFrameHeaderSize = 15
	atCount           = 27
	atSaved           = 35
	atCamera          = 44
	atLens            = 64
	atFilter          = 84
	atWidth           = 377
	atHeight          = 379
	atBits            = 381
	atPeriod          = 403
	atExposure        = 407
	usedHeader        = 411
)

// The fields of a frame's header.
const (
	atMinute      = 80
	atHour        = 81
	atHundredths  = 82
	atSecond      = 83
	atMillisecond = 160
	atMicrosecond = 161
	stampEnd      = 163
)

// Recognise reports whether head is the start of a .ptw.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte("CED\x00")) }

// Open reads the header of a .ptw.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	header, err := f.Bytes(nil, 0, usedHeader)
	if err != nil {
		return nil, err
	}
	bits := header.U16(atBits)
	if bits <= 8 || bits > 16 {
		bits = 16
	}
	frameHeader := int64(header.U32(atFrameHeaderSize))
	frames := strided.Frames{Form: strided.Samples(header.U16(atWidth), header.U16(atHeight), bits), Start: int64(header.U32(atHeaderSize)) + frameHeader}
	frames.Stride = frameHeader + int64(frames.Size())
	info := f.Facts("ptw")
	if err := frames.Count(f, info, int64(header.U32(atCount)), 0); err != nil {
		return nil, err
	}
	frames.OmitSurplus(f, info)
	describe(info, header)
	info.Rate = storage.Rate(1 / header.Decimal(atPeriod))
	steady := frame.Steady{Rate: info.Rate, Shutter: storage.Exposure(header.Decimal(atExposure))}
	info.Timeline = steady
	if frameHeader >= stampEnd {
		if err := readTimes(f, info, steady, func(index int) int64 { return frames.Offset(index) - frameHeader }); err != nil {
			return nil, err
		}
	}
	return frames.Open(ctx, f, info)
}

func describe(info *storage.Facts, header storage.Record) {
	const textSize = 20
	info.Note("Camera", header.Text(atCamera, textSize))
	info.Note("Lens", header.Text(atLens, textSize))
	info.Note("Filter", header.Text(atFilter, textSize))
	info.Note("Version", header.Text(atVersion, 5))
	saved := header[atSaved:]
	date, ok := storage.Date(saved.U16(0), int(saved[3]), int(saved[2]), int(saved[5]), int(saved[4]), int(saved[7]))
	info.NoteIf(ok, "Saved", "%s", date.Format(time.DateTime))
	info.Note("Samples", "the detector's counts, not temperatures")
}

// readTimes applies the stamps, which are times of day.
func readTimes(f *storage.File, info *storage.Facts, steady frame.Steady, headerOf func(index int) int64) error {
	const day = 24 * time.Hour
	timeOfDay := func(index int) (time.Duration, error) {
		h, err := f.Bytes(nil, headerOf(index), stampEnd)
		if err != nil {
			return 0, err
		}
		seconds := (int(h[atHour])*60+int(h[atMinute]))*60 + int(h[atSecond])
		milliseconds := seconds*1000 + int(h[atHundredths])*10 + int(h[atMillisecond])
		return time.Duration(milliseconds)*time.Millisecond + time.Duration(h.U16(atMicrosecond))*time.Microsecond, nil
	}
	middle, err := timeOfDay(info.Frames / 2)
	if err != nil || info.Frames == 1 {
		return err
	}
	first, err := timeOfDay(0)
	if err != nil {
		return err
	}
	clock := stamps.Stamps{PerSecond: 1e6, Scattered: true, At: func(index int) (int64, error) {
		at, err := timeOfDay(index)
		// Midnight may lie between a frame and the middle one.
		return (at - (at - middle).Round(day)).Microseconds(), err
	}}
	clock.Resolution = resolution(clock, info.Frames)
	if err := clock.Apply(info, steady); err != nil {
		return err
	}
	info.NoteIf(info.Stamped, "First time stamp", "%s", time.Time{}.Add(first).Format("15:04:05.000000"))
	return nil
}

// resolution returns the step of stamps whose finer fields are left at zero, or else zero.
func resolution(clock stamps.Stamps, frames int) frame.Time {
	const probes, millisecond = 16, 1000
	step := 10 * millisecond
	for index := range min(frames, probes) {
		microseconds, _ := clock.At(index)
		step = picture.CommonDivisor(step, int(max(microseconds, -microseconds)%(10*millisecond)))
	}
	if step%millisecond != 0 {
		return 0
	}
	return frame.Time(step) * frame.Microsecond
}
