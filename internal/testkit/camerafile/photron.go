package camerafile

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// Photron is a .cih, or a .cihx if XML is set. Its Rate is the camera's.
type Photron struct {
	Recording
	XML bool
	// Packed stores samples in 12 bits. Higher puts them at the top of 16.
	Packed, Higher bool
	// PaddedRows makes each row a multiple of 16 bytes.
	PaddedRows     bool
	First, Trigger frame.Number
	Step           int
	// FileFormat is MRaw if it is empty.
	FileFormat string
	Comment    string
}

// SavePair writes the header at path and the .mraw beside it, and returns path.
func (p Photron) SavePair(tb testing.TB, path string) string {
	tb.Helper()
	Save(tb, strings.TrimSuffix(path, filepath.Ext(path))+".mraw", p.MRAW())
	return Save(tb, path, p)
}

// MRAW returns the file that holds the pixels.
func (p Photron) MRAW() File { return mraw(p) }

type mraw Photron

func (m mraw) write(w *writer) {
	for i := range m.Frames {
		w.picture(m.Recording, Photron(m).packing(), i)
	}
}

func (p Photron) packing() packing.Packing {
	stored := packing.Packing{Depth: cmp.Or(12*flag(p.Packed), 8*p.SampleBytes())}
	if p.Higher && stored.Depth == 16 {
		stored.Shift = 16 - p.Bits
	}
	if p.PaddedRows {
		stored.Stride = (stored.RowSize(p.Layout) + 15) &^ 15
	}
	return stored
}

const cihForm = `#Camera Information Header
Camera Type : Made-up 1000K-M-8GB
Record Rate(fps) : %v
Shutter Speed(s) : 1/50000
Total Frame : %d
Start Frame : %d
Correct Trigger Frame : %d
Save Step : %d
Image Width : %d
Image Height : %d
Color Type : %s
Color Bit : %d
EffectiveBit Depth : %d
EffectiveBit Side : %s
File Format : %s
Comment Text : %s

#Device Information
Image Width : 1024
`

const cihxForm = `<?xml version="1.0" encoding="utf-8"?>
<cih>
<deviceInfo><deviceName>Made-up 1000K-M-8GB</deviceName><recordRate>7</recordRate>
<resolution><width>1024</width><height>1024</height></resolution></deviceInfo>
<recordInfo><recordRate>%v</recordRate><shutterSpeed>50000</shutterSpeed></recordInfo>
<frameInfo><totalFrame>%d</totalFrame><startFrame>%d</startFrame>
<correctTriggerFrame>%d</correctTriggerFrame><skipFrame>%d</skipFrame></frameInfo>
<imageDataInfo><resolution><width>%d</width><height>%d</height></resolution>
<colorInfo><type>%s</type><bit>%d</bit></colorInfo>
<effectiveBit><depth>%d</depth><side>%s</side></effectiveBit></imageDataInfo>
<imageFileInfo><fileFormat>%s</fileFormat></imageFileInfo>
<basicInfo><comment>%s</comment></basicInfo>
</cih>
`

func (p Photron) write(w *writer) {
	text := fmt.Appendf(nil, []string{cihForm, cihxForm}[flag(p.XML)], p.Rate, p.Frames, p.First, p.Trigger, max(p.Step, 1),
		p.Width, p.Height, []string{"Mono", "Color"}[flag(p.Pixel == frame.RGB)], p.packing().Depth*p.Channels(),
		p.Bits, []string{"Lower", "Higher"}[flag(p.Higher)], cmp.Or(p.FileFormat, "MRaw"), p.Comment)
	if p.XML {
		const start = 316
		header := fields{276: start, 284: len(text)}.record(start)
		copy(header[256:], "CIHX")
		w.bytes(header)
	}
	w.bytes(text)
}
