package camerafile

import (
	"fmt"
	"time"
)

// CHD returns the binary header that is saved beside images exported from the cine.
func (c Cine) CHD() []byte {
	c.Paint = nil
	return Bytes(c)[:CineSetup+len(c.setup())+flag(!c.Unstamped)*(16+12*c.Frames)]
}

// XML returns the header as text, whose clock is that of a time zone.
func (c Cine) XML(zone time.Duration) []byte {
	clock := func(nanoseconds int64) (date, timeOfDay string) {
		at := time.Unix(0, nanoseconds).UTC().Add(zone)
		return at.Format("Mon Jan 02 2006"), fmt.Sprintf("%s %06.2f", at.Format("15:04:05.000"), float64(at.Nanosecond()%1e6)/1e3)
	}
	date, trigger := clock(Epoch * 1e9)
	text := fmt.Appendf(nil, `<?xml version="1.0"?>
<chd><CineFileHeader><FirstImageNo>%d</FirstImageNo><ImageCount>%d</ImageCount><TriggerTime><Date>%s</Date><Time>%s</Time></TriggerTime></CineFileHeader>
<BitmapInfoHeader><biWidth>%d</biWidth><biHeight>%d</biHeight></BitmapInfoHeader>
<CameraSetup><Serial>4242</Serial><FrameRateDouble>%g</FrameRateDouble><ShutterNs>%.0f</ShutterNs><Description></Description></CameraSetup>`,
		c.First, c.Frames, date, trigger, c.Width, c.Height, c.Rate, c.Exposure.Seconds()*1e9)
	if !c.Unstamped {
		var times, exposures []byte
		for i := range c.Frames {
			number := int(c.First) + i
			date, timeOfDay := clock(c.ticks(i, 1e9))
			times = fmt.Appendf(times, `<Date frame="%d">%s</Date><Time frame="%[1]d">%[3]s</Time>`, number, date, timeOfDay)
			exposures = fmt.Appendf(exposures, `<Exp frame="%d">%.3f</Exp>`, number, c.Exposure.Seconds()*1e6)
		}
		text = fmt.Appendf(text, "<TIMEBLOCK>%s</TIMEBLOCK><EXPOSUREBLOCK>%s</EXPOSUREBLOCK>", times, exposures)
	}
	return append(text, "</chd>"...)
}
