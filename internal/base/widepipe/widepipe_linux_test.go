package widepipe

import (
	"bytes"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestEitherEndWidensAPipe(t *testing.T) {
	Writer(new(bytes.Buffer))
	for name, widen := range map[string]func(r, w *os.File){
		"reader": func(r, _ *os.File) { Reader(r) },
		"writer": func(_, w *os.File) { Writer(w) },
	} {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		widen(r, w)
		room, err := unix.FcntlInt(w.Fd(), unix.F_GETPIPE_SZ, 0)
		if room != size {
			t.Errorf("the %s left room for %d bytes: %v", name, room, err)
		}
		r.Close()
		w.Close()
	}
}
