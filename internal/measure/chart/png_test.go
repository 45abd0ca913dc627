//go:build !race

package chart

import (
	"bytes"
	"image/png"
	"testing"
)

func TestPNGIsLargeEnoughToPrint(t *testing.T) {
	var file bytes.Buffer
	if err := (Chart{}).Write(&file, "a.PNG"); err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(&file); err != nil || size.Width != 1600 {
		t.Errorf("got %+v, %v", size, err)
	}
}
