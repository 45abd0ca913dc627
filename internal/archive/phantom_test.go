package archive

import (
	"path/filepath"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/internal/testkit/camerafile"
)

func TestPhantomExportComesBackWithItsHeaderUnderAnyName(t *testing.T) {
	c := camerafile.Cine{Recording: recorded(grey8, 3), First: -9}
	stack, header := camerafile.Bytes(camerafile.TIFF{Recording: c.Recording}), c.XML(0)
	folder := tree{"shot.tif": stack, "shot.xml": header}.write(t, t.TempDir())
	path, _ := convert(t, opened(t, filepath.Join(folder, "shot.tif")), codec.Fast)
	archive, out := open(t, path), t.TempDir()
	if first := archive.Info().Number(0); first != c.First {
		t.Errorf("the first frame is %d", first)
	}
	must(Restore(t.Context(), newScheduler(t, 2), archive, filepath.Join(out, "back.tif"), Options{}))
	checkTree(t, out, tree{"back.tif": stack, "back.xml": header})
}
