// Package frametag is how exported pictures carry what their formats have no
// field for: the camera's frame number, the time, the true depth and the Bayer
// pattern. With it an export opens again as the frames it was made from.
//
// A tag is lines of key=value, each key beginning with "jlx". It is the text of
// a PNG file's tEXt chunk, before the pixels, a JPEG file's comment, and the ImageDescription of each
// page of a TIFF stack, where the first page puts ImageJ's lines before it.
package frametag

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/jlx/frame"
)

// Keyword names the PNG text chunk that holds a tag.
const Keyword = "JLX"

// MaxSize is more than any tag takes, with ImageJ's lines.
const MaxSize = 4096

const version = "1"

// A Tag holds the facts of one exported frame.
type Tag struct {
	Number frame.Number
	// Time is valid if Timed is set.
	Time     frame.Time
	Timed    bool
	Exposure frame.Time
	// Rate is that of the exported frames.
	Rate               frame.Rate
	Stamped, Triggered bool
	PlaybackRate       bool
	Bursts             frame.Bursts

	Bits              int
	Pixel             frame.Pixel
	RedGain, BlueGain float64
	PixelAspect       float64
	Black, White      uint16
	// Inexact says that the samples only come near the values of the original.
	Inexact bool
	// Displayed says that the samples are a picture as shown, and not data.
	Displayed bool
}

// Of returns the tag of a frame in an export of every step-th frame.
func Of(info *frame.Info, index, step int) Tag {
	t := Tag{
		Number: info.Number(index), Exposure: info.Timeline.Exposure(index),
		Rate: info.Rate / frame.Rate(max(step, 1)), Stamped: info.Stamped, Triggered: info.Triggered,
		Bits: info.Bits, Pixel: info.Pixel, RedGain: info.RedGain, BlueGain: info.BlueGain,
		PlaybackRate: info.PlaybackRate, Bursts: info.Bursts,
		PixelAspect: info.PixelAspect, Black: info.Black, White: info.White, Inexact: info.Inexact != "",
	}
	t.Time, t.Timed = info.Time(index)
	return t
}

// Layout returns the true layout of samples that a file stores as stored. A
// tag that another program carried over to different samples changes nothing.
func (t Tag) Layout(stored frame.Layout) frame.Layout {
	tagged := frame.Layout{Width: stored.Width, Height: stored.Height, Bits: t.Bits, Pixel: t.Pixel}
	if tagged.Validate() != nil || tagged.SampleBytes() != stored.SampleBytes() || tagged.Channels() != stored.Channels() {
		return stored
	}
	return tagged
}

// Describe copies to info what the tag of its first frame says about the whole
// recording. The Timeline is the caller's to set.
func (t Tag) Describe(info *frame.Info) {
	info.Layout = t.Layout(info.Layout)
	info.Rate, info.Stamped, info.Triggered = t.Rate, t.Stamped, t.Triggered
	info.RedGain, info.BlueGain = t.RedGain, t.BlueGain
	info.PlaybackRate, info.Bursts = t.PlaybackRate, t.Bursts
	info.PixelAspect = cmp.Or(t.PixelAspect, info.PixelAspect)
	if t.Black < t.White && t.White <= info.Max() || t.White == 0 && t.Black < info.Max() {
		info.Black, info.White = t.Black, t.White
	}
	if t.Inexact {
		info.Inexact = cmp.Or(info.Inexact, "they were scaled or interpolated before they were exported")
		info.Warnings = append(info.Warnings, "these frames were exported from samples that had been scaled or interpolated, so they are not the original's values")
	}
	if t.Displayed {
		info.Metadata = append(info.Metadata, frame.Field{Name: "Samples", Value: "as displayed, not the recorded values"})
	}
}

// String returns the text of the tag. What is unknown is left out.
func (t Tag) String() string {
	var b strings.Builder
	line := func(known bool, key, value string) {
		if known {
			b.WriteString(key + "=" + value + "\n")
		}
	}
	line(true, "jlx", version)
	line(true, "jlx_displayed", fmt.Sprint(t.Displayed))
	line(true, "jlx_frame", fmt.Sprint(t.Number))
	line(t.Timed, "jlx_time_ps", fmt.Sprint(t.Time))
	line(t.Exposure > 0, "jlx_exposure_ps", fmt.Sprint(t.Exposure))
	line(t.Rate > 0, "jlx_fps", fmt.Sprint(t.Rate))
	line(t.Stamped, "jlx_stamped", "true")
	line(t.Triggered, "jlx_triggered", "true")
	line(true, "jlx_bits", fmt.Sprint(t.Bits))
	line(true, "jlx_pixel", string(t.Pixel))
	line(t.RedGain > 0, "jlx_red_gain", fmt.Sprint(t.RedGain))
	line(t.BlueGain > 0, "jlx_blue_gain", fmt.Sprint(t.BlueGain))
	line(t.PixelAspect > 0, "jlx_pixel_aspect", fmt.Sprint(t.PixelAspect))
	line(t.Black > 0, "jlx_black", fmt.Sprint(t.Black))
	line(t.White > 0, "jlx_white", fmt.Sprint(t.White))
	line(t.Inexact, "jlx_inexact", "true")
	line(t.PlaybackRate, "jlx_playback_rate", "true")
	line(t.Bursts.Length > 0, "jlx_burst_first", fmt.Sprint(t.Bursts.First))
	line(t.Bursts.Length > 0, "jlx_burst_length", fmt.Sprint(t.Bursts.Length))
	return b.String()
}

// Parse finds a tag among the lines of text. It reports false if there is none,
// or if it is garbled or of a later version.
func Parse(text string) (Tag, bool) {
	var t Tag
	var versioned, numbered bool
	for line := range strings.Lines(text[:min(len(text), MaxSize)]) {
		key, value, _ := strings.Cut(strings.TrimRight(line, "\r\n\x00"), "=")
		if t.set(key, value) != nil {
			return Tag{}, false
		}
		versioned = versioned || key == "jlx" && value == version
		numbered = numbered || key == "jlx_frame"
	}
	if !versioned || !numbered {
		return Tag{}, false
	}
	return t, true
}

func (t *Tag) set(key, value string) (err error) {
	switch key {
	case "jlx_displayed":
		t.Displayed, err = strconv.ParseBool(value)
	case "jlx_frame":
		t.Number, err = whole[frame.Number](value, 48)
	case "jlx_time_ps":
		t.Time, err = whole[frame.Time](value, 64)
		t.Timed = true
	case "jlx_exposure_ps":
		t.Exposure, err = whole[frame.Time](value, 64)
		t.Exposure = max(t.Exposure, 0)
	case "jlx_fps":
		t.Rate, err = positive[frame.Rate](value)
	case "jlx_stamped":
		t.Stamped, err = strconv.ParseBool(value)
	case "jlx_triggered":
		t.Triggered, err = strconv.ParseBool(value)
	case "jlx_bits":
		t.Bits, err = whole[int](value, 8)
	case "jlx_pixel":
		t.Pixel = frame.Pixel(strings.TrimSpace(value))
	case "jlx_red_gain":
		t.RedGain, err = positive[float64](value)
	case "jlx_blue_gain":
		t.BlueGain, err = positive[float64](value)
	case "jlx_pixel_aspect":
		t.PixelAspect, err = positive[float64](value)
	case "jlx_black":
		t.Black, err = level(value)
	case "jlx_white":
		t.White, err = level(value)
	case "jlx_inexact":
		t.Inexact, err = strconv.ParseBool(value)
	case "jlx_playback_rate":
		t.PlaybackRate, err = strconv.ParseBool(value)
	case "jlx_burst_first":
		t.Bursts.First, err = whole[frame.Number](value, 48)
	case "jlx_burst_length":
		t.Bursts.Length, err = whole[frame.Number](value, 48)
	}
	return err
}

func whole[T ~int | ~int64](text string, bits int) (T, error) {
	n, err := strconv.ParseInt(text, 10, bits)
	return T(n), err
}

func level(text string) (uint16, error) {
	n, err := strconv.ParseUint(text, 10, 16)
	return uint16(n), err
}

func positive[T ~float64](text string) (T, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, strconv.ErrRange
	}
	return T(v), nil
}
