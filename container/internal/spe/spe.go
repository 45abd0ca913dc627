// Package spe reads the .spe files of Princeton Instruments' cameras. Version 2 says
// all in its header; version 3 adds a footer in XML.
package spe

import (
	"context"
	"fmt"
	"time"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

// The fields of the header.
const (
	atExposure  = 10
	atDate      = 20
	atWidth     = 42
	atType      = 108
	atTime      = 172
	atComments  = 200
	atHeight    = 656
	atFooter    = 678
	atCount     = 1446
	atRegions   = 1510
	atVersion   = 1992
	atSignature = 2996
	headerSize  = 4100

	signature = 0x01234567
)

var valueTypes = map[int]picture.SampleType{0: picture.Float32, 1: picture.Int32, 2: picture.Int16, 3: 0, 5: picture.Float64, 8: picture.Uint32}

func formOf(header storage.Record) (form strided.Form, known bool) {
	const bytes = 6
	width, height := header.U16(atWidth), header.U16(atHeight)
	if header.U16(atType) == bytes {
		return strided.Samples(width, height, 8), true
	}
	t, known := valueTypes[header.U16(atType)]
	return strided.Values(width, height, t), known
}

// Recognise reports whether f is a .spe. Early writers left out the signature, so
// it is enough that the sizes add up.
func Recognise(f *storage.File) bool {
	header, _ := f.Head(headerSize)
	if header.U32(atSignature) == signature {
		return true
	}
	form, known := formOf(header)
	count := int64(header.I32(atCount))
	return known && form.Validate() == nil && count > 0 && f.Size == headerSize+count*int64(form.Size())
}

// Open reads a .spe. Each region of version 3 is a series.
func Open(ctx context.Context, f *storage.File, series int) (frame.Source, error) {
	header, err := f.Bytes(nil, 0, headerSize)
	if err != nil {
		return nil, err
	}
	info, version := f.Facts("spe"), header.Decimal(atVersion)
	info.NoteIf(version > 0, "Version", "%g", version)
	var frames strided.Frames
	if version >= 3 {
		frames, err = readVersion3(f, info, header, series)
	} else {
		frames, err = readVersion2(f, info, header)
	}
	if err != nil {
		return nil, err
	}
	return frames.Open(ctx, f, info)
}

// framesOf returns the frames that the header describes.
func framesOf(header storage.Record) (strided.Frames, error) {
	form, known := formOf(header)
	if !known {
		return strided.Frames{}, storage.Unsupported("this .spe has values of the unknown type %d", header.U16(atType))
	}
	return strided.Frames{Form: form, Start: headerSize, Stride: int64(form.Size())}, nil
}

func readVersion2(f *storage.File, info *storage.Facts, header storage.Record) (strided.Frames, error) {
	const comments, commentSize = 5, 80
	frames, err := framesOf(header)
	if err != nil {
		return frames, err
	}
	if err := frames.Count(f, info, int64(header.I32(atCount)), 0); err != nil {
		return frames, err
	}
	frames.OmitSurplus(f, info)
	info.Timeline = frame.Steady{Shutter: storage.Exposure(header.Decimal(atExposure))}
	date, err := time.Parse("02Jan2006150405", header.Text(atDate, 10)+header.Text(atTime, 6))
	info.NoteIf(err == nil, "Recorded", "%s", date.Format(time.DateTime))
	regions := header.U16(atRegions)
	info.NoteIf(regions > 1 && regions <= 10, "Regions", "%d, joined in one picture", regions)
	for i := range comments {
		info.Note(fmt.Sprint("Comment ", i+1), storage.Brief(header.Text(atComments+i*commentSize, commentSize)))
	}
	return frames, nil
}

// readWithoutFooter makes what it can of the header, which has one size for all the
// regions. The footer's offset tells how much lies between the frames.
func readWithoutFooter(f *storage.File, info *storage.Facts, header storage.Record, cause error) (strided.Frames, error) {
	frames, err := framesOf(header)
	if err != nil || frames.Validate() != nil {
		return frames, storage.Damaged("%v, and only it has the sizes of the regions; copy or save the recording again", cause)
	}
	count, length := int64(header.I32(atCount)), header.I64(atFooter)-headerSize
	if count > 0 && length > 0 && length%count == 0 {
		frames.Stride = length / count
	}
	if err := frames.Count(f, info, count, 0); err != nil {
		return frames, err
	}
	info.Fault("%v; the times are unknown, and any regions are shown as one picture", cause)
	return frames, nil
}
