package container_test

import (
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestFormatThatIsKnownAndNotReadIsNamedWithAWayOut(t *testing.T) {
	const hdf5 = "\x89HDF\r\n\x1a\n"
	for _, c := range []struct{ name, start, format, wayOut string }{
		{"a.seq", "FFF\x00ResearchIR", "FLIR", "16-bit TIFF"},
		{"a.h5", hdf5, "HDF5", "h5py"},
		{"a.nxs", strings.Repeat("\x01", 512) + hdf5, "HDF5", "numpy.save"},
		{"imaris.ims", hdf5, "HDF5", "h5py"},
		{"Camera1-0.ims", "\x00\x01", "LaVision", ".im7"},
		{"a.mat", "MATLAB 5.0 MAT-file, Platform", "MATLAB", "loadmat"},
		{"a.mat", "MATLAB 7.3 MAT-file" + strings.Repeat(" ", 493) + hdf5, "version 7.3", "h5py"},
		{"A.HIS", "IM\x10\x00", "Hamamatsu", "TIFF"},
		{"renamed", "\xda\xce\xbe\x0a", "Nikon", "bfconvert"},
		{"a.czi", "ZISRAWFILE", "Zeiss", "TIFF"},
		{"M01-1200.MLV", "MLVI4\x00\x00\x00v2.0", "Magic Lantern", "CinemaDNG"},
		{"a.npz", "PK\x03\x04" + strings.Repeat("\x00", 22) + "\x09\x00\x00\x00arr_0.npy", ".npz", "unzip"},
	} {
		_, err := container.Open(write(t, temp(t, c.name), append([]byte(c.start), make([]byte, 2000)...)))
		wantError(t, err, frame.ErrUnsupported, c.name, c.format, c.wayOut)
	}
}

func TestNameOfAnUnreadFormatDoesNotKeepAFileFromOpening(t *testing.T) {
	r := scene(8, frame.Grey)
	wantFrames(t, open(t, Save(t, temp(t, "a.his"), SER{Recording: r})), r)
	pixels := write(t, temp(t, "Camera1-1.ims"), make([]byte, 600))
	equal(t, "frames", openWith(t, pixels, container.Options{Width: 10, Height: 10, Packing: container.Mono12p}).Info().Frames, 4)
}
