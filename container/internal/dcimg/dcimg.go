// Package dcimg reads the .dcimg files of Hamamatsu's cameras.
package dcimg

import (
	"bytes"
	"context"

	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/strided"
	"example.org/jlx/frame"
)

// The fields of the file's header. A session's header says the rest.
const (
	atVersion  = 8
	atSessions = 32
	atSession  = 40
	headerSize = 44

	sessionSize = 128
)

// A session is the frames of a file, and what is kept beside them.
type session struct {
	strided.Frames
	stated int64
	// trailer is the number of bytes that follow each picture.
	trailer int
	// stamps has the seconds and microseconds of each frame.
	stamps column
	saved  savedPixels
}

// A column is a field of each frame, in a table or a trailer. Its start is zero if there is none.
type column struct{ start, stride int64 }

func (c column) offset(index int) int64 { return c.start + int64(index)*c.stride }

// Recognise reports whether head is the start of a .dcimg.
func Recognise(head []byte) bool { return bytes.HasPrefix(head, []byte("DCIMG\x00\x00\x00")) }

// Open reads the headers of a .dcimg.
func Open(ctx context.Context, f *storage.File) (frame.Source, error) {
	header, err := f.Bytes(nil, 0, headerSize)
	if err != nil {
		return nil, err
	}
	read := readWithTrailers
	switch header.U32(atVersion) {
	case 7:
		read = readWithFooter
	case 0x1000000, 0x2000000:
	default:
		return nil, storage.Unsupported("this .dcimg has the unknown version %#x; export it as TIFF", header.U32(atVersion))
	}
	info := f.Facts("dcimg")
	s, err := read(f, info, int64(header.U32(atSession)))
	if err != nil {
		return nil, err
	}
	info.Notef("Version", "%#x", header.U32(atVersion))
	if header.U32(atSessions) > 1 {
		info.Omit("the sessions after the first", "export them as TIFF")
	}
	if err := s.readTimes(f, info); err != nil {
		return nil, err
	}
	if s.saved.start == 0 {
		return s.Open(ctx, f, info)
	}
	s.saved.describe(info, s.Form)
	return strided.OpenPages(ctx, f, info, mended{s.Frames, s.saved})
}

// count takes the picture's form from the fields that every version has.
func (s *session) count(f *storage.File, info *storage.Facts, width, height, pixelSize, rowSize, frameSize int) error {
	if pixelSize != 1 && pixelSize != 2 {
		return storage.Unsupported("this .dcimg has pixels of %d bytes; export it as TIFF", pixelSize)
	}
	s.Form, s.Stride = strided.Samples(width, height, 8*pixelSize), int64(frameSize+s.trailer)
	if rowSize != width*pixelSize {
		s.Packing.Stride = rowSize
	}
	return s.Count(f, info, s.stated, s.trailer)
}

func readWithTrailers(f *storage.File, info *storage.Facts, start int64) (*session, error) {
	const (
		atFrames, atPixelSize, atWidth, atHeight, atRowSize, atFrameSize, atData, atTrailerSize = 60, 64, 72, 76, 80, 84, 96, 124
		// These are in a trailer.
		atStamp, atSaved, savingTrailer = 4, 12, 32
	)
	h, err := f.Bytes(nil, start, sessionSize)
	if err != nil {
		return nil, err
	}
	s := &session{stated: int64(h.U32(atFrames)), trailer: h.U32(atTrailerSize)}
	s.Start = start + h.I64(atData)
	if err := s.count(f, info, h.U32(atWidth), h.U32(atHeight), h.U32(atPixelSize), h.U32(atRowSize), h.U32(atFrameSize)); err != nil {
		return nil, err
	}
	trailer := s.Offset(1) - int64(s.trailer)
	if s.trailer >= atSaved {
		s.stamps = column{trailer + atStamp, s.Stride}
	}
	if s.trailer < savingTrailer {
		return s, nil
	}
	if within, found := findMarker(f, s.Frames); found {
		s.saved = savedPixels{column{trailer + atSaved, s.Stride}, within}
	}
	return s, nil
}

func readWithFooter(f *storage.File, info *storage.Facts, start int64) (*session, error) {
	const (
		atFrames, atPixelSize, atWidth, atRowSize, atHeight, atFrameSize, atData, atFooter, used = 32, 36, 44, 48, 52, 56, 68, 72, 80
		// The footer leads to a list of its tables.
		atList, atStamps, atSaved, atWithin, atSavedSize, listSize = 8, 64, 88, 100, 104, 112
		stampSize                                                  = 8
	)
	h, err := f.Bytes(nil, start, used)
	if err != nil {
		return nil, err
	}
	s := &session{stated: int64(h.U32(atFrames))}
	s.Start = start + int64(h.U32(atData))
	if err := s.count(f, info, h.U32(atWidth), h.U32(atHeight), h.U32(atPixelSize), h.U32(atRowSize), h.U32(atFrameSize)); err != nil {
		return nil, err
	}
	footer := start + h.I64(atFooter)
	toList, _ := f.Int(footer+atList, 8)
	list, _ := f.Bytes(nil, footer+toList, listSize)
	table := func(at int, stride int64) column {
		if offset := list.I64(at); toList > 0 && offset > 0 && f.Holds(footer+offset, stride*int64(info.Frames)) {
			return column{footer + offset, stride}
		}
		return column{}
	}
	s.stamps = table(atStamps, stampSize)
	if s.stamps.start == 0 {
		info.Fault("the table at the end of the file is cut short or damaged, so the times are unknown")
	}
	if within := list.U32(atWithin); within+len(marker) <= s.Size() && (list.I64(atSavedSize) == int64(len(marker)) || hasMarker(f, s.Start+int64(within))) {
		s.saved = savedPixels{table(atSaved, int64(len(marker))), within}
	}
	return s, nil
}

func (s *session) readTimes(f *storage.File, info *storage.Facts) error {
	const perSecond = 1e6
	if s.stamps.start == 0 {
		return nil
	}
	clock := stamps.Stamps{PerSecond: perSecond, Scattered: true, At: func(index int) (int64, error) {
		both, err := f.Int(s.stamps.offset(index), 8)
		return int64(uint32(both))*perSecond + int64(uint32(both>>32)), err
	}}
	return clock.Apply(info, frame.Steady{})
}
