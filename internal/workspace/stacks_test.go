package workspace

import (
	"os"
	"path/filepath"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

func TestHeaderBesideAStackIsNoStack(t *testing.T) {
	r := camerafile.Recording{Layout: frame.Layout{Width: 8, Height: 4, Bits: 8, Pixel: frame.Grey}, Frames: 2, Rate: 1000, Paint: camerafile.Scene}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "shot.chd"), camerafile.Cine{Recording: r}.CHD(), 0o666); err != nil {
		t.Fatal(err)
	}
	opened := view(t, camerafile.Save(t, filepath.Join(folder, "shot.tif"), camerafile.TIFF{Recording: r})).Leader
	if _, apart := opened.Folder(); len(opened.FileInfo().Files) != 2 || opened.Stacks() != 1 || !apart {
		t.Errorf("%v are %d stacks; shots beside it are listed apart: %v", opened.FileInfo().Files, opened.Stacks(), apart)
	}
}
