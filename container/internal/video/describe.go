package video

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/container/internal/fields"
	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/internal/base/units"
)

// tracks describes the file's streams, in order.
func (p *probe) tracks() (all []tracks.Track) {
	for _, stream := range p.streams {
		l := p.listing(stream["index"])
		all = append(all, tracks.Track{
			Kind: kindOf(stream, l), Pixels: stream.count("width") * stream.count("height"),
			Pictures: len(l.stamps), Rate: storage.Rate(ratio(stream["avg_frame_rate"])),
		})
	}
	return all
}

func kindOf(stream section, l *listing) tracks.Kind {
	switch kind := stream["codec_type"]; {
	case kind == "attachment":
		return tracks.Attached
	case stream["disposition:timed_thumbnails"] == "1":
		return tracks.Thumbnail
	case stream["disposition:attached_pic"] == "1":
		return tracks.Cover
	case l.entries == 0 || stream["codec_tag_string"] == "tmcd":
		return tracks.None
	case kind == "video":
		return tracks.Video
	case kind == "audio":
		return tracks.Sound
	case kind == "subtitle":
		return tracks.Subtitles
	}
	return tracks.Data
}

// lacksPackets reports whether a video stream is announced, and has nothing.
func (p *probe) lacksPackets() bool {
	return slices.ContainsFunc(p.streams, func(stream section) bool {
		return stream["codec_type"] == "video" && kindOf(stream, p.listing(stream["index"])) == tracks.None
	})
}

// tag returns a tag of the file, or else of a stream.
func (p *probe) tag(stream section, name string) string {
	return cmp.Or(p.format["tag:"+name], stream["tag:"+name])
}

func (p *probe) describeTags(info *storage.Facts, stream section) {
	for _, tag := range [][2]string{
		{"title", "Title"}, {"comment", "Comment"}, {"encoder", "Software"}, {"creation_time", "Date"},
		{"com.apple.quicktime.model", "Camera"}, {"com.android.model", "Camera"}, {"timecode", "Timecode"},
	} {
		info.Note(tag[1], storage.Brief(p.tag(stream, tag[0])))
	}
}

var (
	withAlpha = regexp.MustCompile(`^(yuva|ya\d|gbrap|rgba|bgra|argb|abgr|ayuv|vuya|uyva)`)
	floating  = regexp.MustCompile(`f(16|32)[lb]e$`)
)

// describePicture tells what the stream states about its pictures, beyond their samples.
func describePicture(info *storage.Facts, stream section, first label, o output, clean mp4.Aperture) {
	info.Codec, info.Layout = stream["codec_name"], o.turn.Upright(o.Layout)
	info.Note("Stored pixels", first.pixelFormat)
	aspect := describeAperture(info, stream, first, clean)
	if o.turn.Transpose && aspect > 0 {
		aspect = 1 / aspect
	}
	tracks.SetAspect(info, aspect)
	fields.Declare(info, fieldOrder(stream, first).Turned(o.turn, o.Height))
	// Every GIF is decoded with alpha, and WebM keeps its own beside the picture.
	if withAlpha.MatchString(first.pixelFormat) && info.Codec != "gif" || stream["tag:alpha_mode"] == "1" {
		tracks.OmitAlpha(info)
	}
	if floating.MatchString(first.pixelFormat) {
		info.Inexact = "the video's floating-point samples from 0 to 1 are rounded to 16 bits, and others are clipped"
		info.Warn("%s", info.Inexact)
	}
	if strings.Contains(stream["view_ids_available"], ",") {
		info.Omit("the second view of a stereo pair", "")
	}
}

// describeAperture lists a crop that players make, and returns the pixel aspect.
func describeAperture(info *storage.Facts, stream section, first label, clean mp4.Aperture) float64 {
	width, height := float64(first.width), float64(first.height)
	if clean.Width == 0 || clean.Height == 0 {
		clean.Width = width - float64(stream.count("crop_left")+stream.count("crop_right"))
		clean.Height = height - float64(stream.count("crop_top")+stream.count("crop_bottom"))
		clean.StatesAspect = true
	}
	info.NoteIf(clean.Width < width || clean.Height < height, "Clean aperture", "%.6g×%.6g, which players crop to; here the whole picture is kept", clean.Width, clean.Height)
	// ffmpeg takes a track of the aperture's size for the whole picture, squeezed.
	if squeeze := clean.Width / width * height / clean.Height; !clean.StatesAspect && math.Abs(first.aspect/squeeze-1) < 1e-6 {
		return 1
	}
	return first.aspect
}

// fieldOrder believes the pictures before the container.
func fieldOrder(stream section, first label) fields.Order {
	return cmp.Or(first.order, containerOrders[stream["field_order"]])
}

// containerOrders follows what writers mean by "tb" and "bt": the first letter
// is the earlier field.
var containerOrders = map[string]fields.Order{"tt": fields.TopFirst, "tb": fields.TopFirst, "bb": fields.BottomFirst, "bt": fields.BottomFirst}

// describeLosses compares the frames that were found with the packets and the header.
func (p *probe) describeLosses(info *storage.Facts, stream section, found *frames) {
	packets, stated := p.listing(stream["index"]), stream.count("nb_frames")
	complaint := cmp.Or(p.complaint, found.complaint)
	if packets.corrupt {
		complaint = cmp.Or(complaint, "corrupt packets are passed over")
	}
	if complaint != "" || info.Format == "avi" && info.Frames < stated && packets.span() < int64(stated) {
		info.Fault("the video is cut short or damaged, and %d frames were found (%s)", info.Frames, cmp.Or(complaint, fmt.Sprint("the header says ", stated)))
		return
	}
	if hidden := stated - len(packets.stamps); info.Format == "mov" && hidden > 0 {
		info.Omit(units.Count(hidden, "frame")+" that the file's edit list trims off", "'ffmpeg -ignore_editlist 1 -i IN -c copy OUT.mov' makes a copy that shows all")
	}
	if found.leading > 0 {
		info.Omit(units.Count(found.leading, "frame")+" before the first key frame", "")
	}
}
