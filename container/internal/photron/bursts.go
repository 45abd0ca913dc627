package photron

import (
	"cmp"
	"regexp"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

var (
	keyMode     = key{"Trigger Mode", "recordInfo/triggerMode/pdcMode"}
	keyOldMode  = key{path: "recordInfo/triggerMode/mode"}
	keyBurst    = key{"Random Frame", "recordInfo/triggerMode/randomFrame"}
	keyAfter    = key{"After Frame", "recordInfo/triggerMode/afterFrame"}
	keyRecorded = key{"Original Total Frame", "frameInfo/recordedFrame"}
	keyZero     = key{text: "Zero Frame"}
)

// A triggerMode is the camera's code for what a trigger starts.
type triggerMode int

// The modes that record a burst at each of many triggers.
const (
	random       triggerMode = 3
	randomReset  triggerMode = 5
	randomCentre triggerMode = 6
	randomManual triggerMode = 7
)

var digits = regexp.MustCompile(`\d+`)

// randomMode reads a code, or the words of a .cih, which may end in the burst's length.
func (h *Header) randomMode() (mode triggerMode, length frame.Number, isRandom bool) {
	const codeShift = 24
	text := fold(cmp.Or(h.text(keyMode), h.text(keyOldMode)))
	code, isCode := number(text)
	length = h.count(keyBurst)
	switch {
	case isCode && code >= 1<<codeShift:
		mode = triggerMode(int(code) >> codeShift)
	case isCode:
		mode = triggerMode(code)
	case !strings.Contains(text, "random"):
	case strings.Contains(text, "cent"):
		mode = randomCentre
	case strings.Contains(text, "manual"):
		mode = randomManual
	default:
		mode = random
	}
	if stated := digits.FindAllString(text, -1); !isCode && length == 0 && len(stated) == 1 {
		n, _ := number(stated[0])
		length = frame.Number(n)
	}
	return mode, length, mode == random || mode == randomReset || mode == randomCentre || mode == randomManual
}

// count returns a field that is a number of frames, or zero.
func (h *Header) count(k key) frame.Number {
	n, _ := h.whole(k)
	return frame.Number(max(n, 0))
}

// firstOfBurst returns the number of the frame that the camera recorded first.
func (h *Header) firstOfBurst(mode triggerMode, length frame.Number) frame.Number {
	var trigger, before frame.Number
	if strings.HasPrefix(fold(h.text(keyZero)), "no") {
		trigger = 1
	}
	if mode == randomCentre {
		before = length / 2
	} else if after := h.count(keyAfter); mode == randomManual && after > 0 {
		before = max(length-after, 0)
	}
	start, span := h.timeline.First, frame.Number(h.frames)*h.timeline.Step
	if span == h.count(keyRecorded) || start == trigger && span%length == 0 {
		// Whole bursts were saved, wherever their numbers begin.
		return start
	}
	return trigger - before
}

func (h *Header) describeBursts(info *storage.Facts) {
	mode, length, isRandom := h.randomMode()
	if !isRandom {
		return
	}
	if length == 0 {
		info.Warn("the camera was in a random trigger mode, and the header does not say how many frames each trigger recorded: times and speeds hold only within a burst")
		return
	}
	bursts := frame.Bursts{First: h.firstOfBurst(mode, length), Length: length}
	first := bursts.Of(h.timeline.First)
	last := bursts.Of(h.timeline.Number(max(h.frames, info.Frames) - 1))
	if first != 0 || last != 0 {
		info.Bursts = bursts
	}
}

// RecallBursts finds the bursts in the header that an archive has as metadata, which is
// all that version 1 of JLX2 keeps of them.
func RecallBursts(info *frame.Info) {
	h := &Header{fields: info.Metadata}
	if info.Bursts.Length > 0 || h.interpret() != nil {
		return
	}
	facts := storage.Facts{Info: *info}
	h.describeBursts(&facts)
	info.Bursts, info.Warnings = facts.Bursts, facts.Warnings
}
