package mp4

import (
	"testing"

	"example.org/jlx/container/internal/storage"
)

func FuzzBoxes(f *testing.F) {
	f.Add("\x00\x00\x00\x00moov\x00\x00\x00\x00udta\x00\x00\x00\x00smta0000\x00\x00\x00\x10saut0000\x00\x15\x01\x04\x00\x00\x00\x0csrfr\x00\xf0\x00\x00")
	f.Add("\x00\x00\x00\x00moov\x00\x00\x00\x00trak\x00\x00\x00\x1cmdia\x00\x00\x00\x00hdlr00000000vide\x00\x00\x00\x00edts\x00\x00\x00\x00elst\x01000000000000000000000000000")
	f.Add("\x00\x00\x00\x00meta0000\x00\x00\x00\x00xml <VideoFrame captureFps=\"50i\"")
	f.Fuzz(func(t *testing.T, data string) {
		file := storage.Memory("", []byte(data))
		IsRecut(file)
		if capture, clean := ReadCapture(file), ReadAperture(file, 0); !(capture.Rate >= 0 && clean.Width >= 0 && clean.Height >= 0) {
			t.Errorf("got %+v and %+v", capture, clean)
		}
	})
}
