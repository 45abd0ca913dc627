package tiff

import (
	"cmp"
	"strings"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// Exif is the TIFF directory that a JPEG or PNG carries. Its zero value says nothing.
type Exif struct{ head *directory }

// ParseExif reads data that begins with a TIFF header.
func ParseExif(data []byte) Exif {
	t, err := parseHeader(storage.Memory("", data))
	if err != nil {
		return Exif{}
	}
	head, err := t.directoryAt(t.first)
	if err != nil {
		return Exif{}
	}
	return Exif{head}
}

// Orientation returns how the picture becomes upright.
func (e Exif) Orientation() picture.Orientation {
	if e.head == nil {
		return 0
	}
	return picture.Orientation(e.head.value(tagOrientation, 0))
}

// Describe gives a stack what is said of the camera.
func (e Exif) Describe(stack *picture.Stack) {
	head := e.head
	if head == nil {
		return
	}
	maker := head.text(tagMake)
	model := strings.TrimPrefix(head.text(tagModel), maker+" ")
	stack.Note("Camera", cmp.Or(strings.TrimSpace(maker+" "+model), head.text(tagCameraModel)))
	stack.Note("Software", head.text(tagSoftware))
	stack.Note("Date", head.text(tagDate))

	// CinemaDNG's rate is that of playing. Chronos cameras put their own among the Exif tags.
	rate, exposure := head.real(tagFrameRate), head.real(tagExposure)
	isPlayback := true
	if private, err := head.directoryAt(append(head.list(tagExif, 1), 0)[0]); err == nil {
		stack.Note("Serial number", private.text(tagSerial))
		isPlayback = private.real(tagFrameRate) <= 0
		rate, exposure = cmp.Or(private.real(tagFrameRate), rate), cmp.Or(private.real(tagExposure), exposure)
	}
	if storage.Rate(rate) > 0 {
		stack.Rate, stack.PlaybackRate, stack.RateOfSequence = storage.Rate(rate), isPlayback, true
		stack.Exposure = frame.Seconds(max(exposure, 0))
	} else if exposure > 0 {
		stack.Note("First exposure", units.Duration(frame.Seconds(exposure)))
	}
}
