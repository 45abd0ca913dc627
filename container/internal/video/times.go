package video

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"example.org/jlx/container/internal/cadence"
	"example.org/jlx/container/internal/mp4"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tracks"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/ffmpeg"
)

// A timing is all that a file says about when its frames were taken.
type timing struct {
	// Stamps has no ticks if the frames have no stamps that can be used.
	cadence.Stamps
	// stated is the header's rate. That of an MP4 is only frames over duration.
	stated     frame.Rate
	onlyAMean  bool
	capture    mp4.Capture
	isExported bool
}

func (p *probe) timing(stream section, stamps []int64, capture mp4.Capture) timing {
	const androidTag = "com.android.capture.fps"
	t := timing{
		stated: storage.Rate(ratio(stream["avg_frame_rate"])), onlyAMean: p.container() == "mov",
		capture: capture, isExported: p.tag(stream, "comment") == ffmpeg.ClipComment,
	}
	t.Stamps = cadence.Stamps{Ticks: stamps, PerSecond: ticksPerSecond(stream)}
	if rate, _ := strconv.ParseFloat(p.tag(stream, androidTag), 64); storage.Rate(rate) > 0 {
		t.capture.Rate, t.capture.Source = storage.Rate(rate), "the tag "+androidTag
	}
	// These rates are written with two decimals, or as short floats.
	t.capture.Rate = cadence.Meant(t.capture.Rate, 2e-4)
	return t
}

// ticksPerSecond falls back on ffmpeg's own default.
func ticksPerSecond(stream section) float64 {
	if above, below := fraction(stream["time_base"]); above > 0 && below > 0 {
		return below / above
	}
	return 90000
}

// isBare reports whether a format has no clock, so that ffmpeg invents the times.
func isBare(format string) bool { return slices.Contains([]string{"h264", "hevc", "m4v"}, format) }

// describe gives info its times: those of playing, and then the camera's if known.
func (t timing) describe(info *storage.Facts) {
	steady := t.describePlaying(info)
	switch slow, fast := t.extremes(info); {
	case info.Rate == 0:
	case t.capture.PartlySlowed:
		info.Warn("only parts of this video are slow motion, and it does not say at what rate; the times are those of playing, so give --fps and measure within one part")
		tracks.DoubtRate(info)
	case t.capture.Rate > 0:
		t.describeCapture(info, steady, slow, fast)
	case t.isExported || tracks.IsForPlaying(slow):
		tracks.DoubtRate(info)
	default:
		info.Note(tracks.RateSource, "the video's own")
	}
}

// describePlaying returns the cadence that the times follow, or nil if each is the frame's own.
func (t timing) describePlaying(info *storage.Facts) *cadence.Cadence {
	last := len(t.Ticks) - 1
	if last < 1 || t.Ticks[last] == t.Ticks[0] {
		steady := &cadence.Cadence{Rate: t.stated}
		info.Rate, info.Timeline = t.stated, steady
		return steady
	}
	tick, stated := units.Duration(frame.Seconds(1/t.PerSecond)), t.stated
	if t.onlyAMean {
		stated = 0
	}
	steady := t.Fit(stated)
	if steady == nil {
		info.Timeline, info.Stamped = ownTimes{stamps: t.Ticks, perSecond: t.PerSecond}, true
		info.Rate = storage.Rate(float64(last) * t.PerSecond / float64(t.Ticks[last]-t.Ticks[0]))
		if t.AreCoarse() {
			info.Warn("the rate varies, and the file keeps times only to %s, so speeds from one frame to the next are rough", tick)
		}
		return nil
	}
	info.Rate, info.Timeline, info.Stamped = steady.Rate, steady, steady.Exact
	tracks.WarnOfDropped(info, steady.Missing())
	info.NoteIf(!steady.Exact, "Time stamps", "rounded to %s; the times are those of the steady rate that explains them", tick)
	if steady.IsDoubtful() {
		info.Warn("the file keeps times only to %s, which fit any steady rate from %s to %s; --fps gives the camera's",
			tick, units.Significant(float64(steady.Low), 4), units.Rate(steady.High))
	}
	return steady
}

// extremes returns the rates of the slowest and the fastest lasting stretch.
// They are the recording's own unless one is at least twice the other.
func (t timing) extremes(info *storage.Facts) (slow, fast frame.Rate) {
	const lasting = 5
	own, varies := info.Timeline.(ownTimes)
	if !varies || info.Frames <= 2*lasting {
		return info.Rate, info.Rate
	}
	slowest, fastest := frame.Time(0), frame.Time(math.MaxInt64)
	intervals := make([]frame.Time, info.Frames-1)
	for i := range intervals {
		intervals[i] = own.at(i+1) - own.at(i)
		if i+1 >= lasting {
			stretch := intervals[i+1-lasting : i+1]
			slowest, fastest = max(slowest, slices.Min(stretch)), min(fastest, slices.Max(stretch))
		}
	}
	if slowest < 2*fastest {
		return t.usualRate(info), t.usualRate(info)
	}
	return storage.Rate(1 / slowest.Seconds()), storage.Rate(1 / fastest.Seconds())
}

// usualRate leaves out the pauses of a video whose rate varies.
func (t timing) usualRate(info *storage.Facts) frame.Rate {
	if _, varies := info.Timeline.(ownTimes); !varies || t.AreCoarse() {
		return info.Rate
	}
	return cmp.Or(storage.Rate(t.PerSecond/float64(t.UsualInterval())), info.Rate)
}

// describeCapture weighs the rate that the camera states against the stamps.
func (t timing) describeCapture(info *storage.Facts, steady *cadence.Cadence, slow, fast frame.Rate) {
	captured, played := t.capture.Rate, t.usualRate(info)
	factor := float64(max(captured/played, played/captured))
	switch {
	case slow != fast && tracks.IsForPlaying(slow) && !tracks.IsForPlaying(captured):
		info.Warn("parts of the video play at different speeds; every frame is taken to be recorded at %s, as %s says", units.Rate(captured), t.capture.Source)
		info.Timeline, info.Stamped, info.PlaybackRate = frame.Steady{Rate: captured}, false, true
		info.Rate, info.HeaderRate = captured, info.Rate
	case factor < 1.1:
		info.Note(tracks.RateSource, "the video's own, which "+t.capture.Source+" confirms")
		return
	case steady != nil && (factor > 1.5 || steady.Exact) && tracks.IsForPlaying(min(played, captured)):
		steady.Rate, info.Stamped = captured, false
		info.Rate, info.HeaderRate = captured, played
	// In dim light a phone falls short of 30 or 60, and the stamps are then true.
	case steady == nil && tracks.IsForPlaying(played) && factor > 1.5 && (captured < played || !tracks.IsForPlaying(captured)):
		speed := captured / cadence.Meant(played, 0.05)
		info.Timeline = ownTimes{stamps: t.Ticks, perSecond: t.PerSecond * float64(speed)}
		info.Rate, info.HeaderRate = info.Rate*speed, info.Rate
	default:
		info.Warn("%s says %s, but the frames are stamped at %s; the times follow the stamps, and --fps overrides them", t.capture.Source, units.Rate(captured), units.Rate(played))
		info.PlaybackRate = tracks.IsForPlaying(played)
		return
	}
	info.Note(tracks.RateSource, t.capture.Source)
}

// ownTimes gives each frame the time of its stamp. Frames that share one are
// spread over its tick.
type ownTimes struct {
	frame.Steady
	stamps    []int64
	perSecond float64
}

func (t ownTimes) Time(index int) (frame.Time, bool) { return t.at(index), true }

func (t ownTimes) at(index int) frame.Time {
	stamp := t.stamps[index]
	ticks := float64(stamp - t.stamps[0])
	if index > 0 && t.stamps[index-1] == stamp {
		first, _ := slices.BinarySearch(t.stamps, stamp)
		end, _ := slices.BinarySearch(t.stamps, stamp+1)
		ticks += float64(index-first) / float64(end-first)
	}
	return frame.Seconds(ticks / t.perSecond)
}
