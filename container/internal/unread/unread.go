// Package unread names the formats that are known and not read, and says what to do with them.
package unread

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/container/internal/storage"
)

// A format is known by a signature. One without is known by its extensions.
type format struct {
	name, wayOut string
	signature    string
	offset       int
	extensions   string
}

const (
	byNumPy      = "and save the frames with numpy.save"
	byBioFormats = "save it as TIFF from there, or convert it to OME-TIFF with Bio-Formats' bfconvert"
	byItsProgram = "export it as TIFF images or uncompressed AVI from the camera's program"
	byHDF5       = "read its dataset with h5py, " + byNumPy
	byFLIR       = "export its counts as 16-bit TIFF images from FLIR's Research Studio or ResearchIR, or with flirpy"
	hdf5         = "\x89HDF\r\n\x1a\n"
)

// formats are asked in order.
var formats = []format{
	{name: "a FLIR thermal recording (.seq, .csq or .fff), which is unrelated to NorPix's .seq", wayOut: byFLIR, signature: "FFF\x00"},
	{name: "a FLIR thermal recording (.ats or .sfmov)", wayOut: byFLIR, extensions: ".ats .sfmov"},
	{name: "a Telops thermal recording (.hcc)", wayOut: byItsProgram, extensions: ".hcc"},
	{name: "an InfraTec thermal recording (.irb)", wayOut: byItsProgram, extensions: ".irb"},

	{name: "a MATLAB file (.mat) of version 7.3", wayOut: "write its frames as TIFF with imwrite, or " + byHDF5, signature: "MATLAB 7.3 MAT-file"},
	{name: "a MATLAB file (.mat)", wayOut: "write its frames as TIFF with imwrite, or read it with scipy.io.loadmat, " + byNumPy, signature: "MATLAB 5.0 MAT-file"},
	{name: "an HDF5 file", wayOut: byHDF5, signature: hdf5},
	{name: "an HDF5 file", wayOut: byHDF5, signature: hdf5, offset: 512},

	{name: "a Hamamatsu image sequence (.his)", wayOut: "open it in HCImage or Fiji, and " + byBioFormats, extensions: ".his"},
	{name: "a LaVision stream or set (.ims or .set)", wayOut: "export it from DaVis as .im7 or TIFF images", extensions: ".ims .set"},
	{name: "a Nikon file (.nd2)", wayOut: "open it in NIS-Elements or Fiji, and " + byBioFormats, signature: "\xda\xce\xbe\x0a"},
	{name: "a Nikon file (.nd2)", wayOut: "open it in NIS-Elements or Fiji, and " + byBioFormats, extensions: ".nd2"},
	{name: "a Zeiss file (.czi)", wayOut: "open it in ZEN or Fiji, and " + byBioFormats, signature: "ZISRAWFILE"},
	{name: "a Leica file (.lif)", wayOut: "open it in LAS X or Fiji, and " + byBioFormats, extensions: ".lif"},
	{name: "an Olympus file (.oir)", wayOut: "open it in Fiji, and " + byBioFormats, signature: "OLYMPUSRAWFORMAT"},
	{name: "a DICOM file", wayOut: "open it in Fiji, and save it as TIFF", signature: "DICM", offset: 128},

	{name: "a Magic Lantern video (.mlv)", wayOut: "convert it to a CinemaDNG folder with MLV App or mlv_dump", signature: "MLVI"},
	{name: "an iX or Olympus i-SPEED recording (.ixv or .hsv)", wayOut: byItsProgram, extensions: ".ixv .hsv"},
	{name: "an NAC Memrecam recording (.mcf)", wayOut: byItsProgram, extensions: ".mcf"},
	{name: "an event camera's recording, which has no frames", wayOut: "render it as video with the camera's program", signature: "#!AER-DAT"},
}

// Refusal returns why a file that no reader knows cannot be read, or nil if its format is not known either.
// Content counts before names.
func Refusal(path string, head []byte) error {
	if isNPZ(head) {
		return storage.Unsupported("this is a NumPy archive (.npz); unzip it, and open the .npy that has the frames")
	}
	for _, f := range formats {
		if f.signature != "" && f.offset < len(head) && bytes.HasPrefix(head[f.offset:], []byte(f.signature)) {
			return storage.Unsupported("this is %s; %s", f.name, f.wayOut)
		}
	}
	for _, f := range formats {
		if slices.Contains(strings.Fields(f.extensions), strings.ToLower(filepath.Ext(path))) {
			return storage.Unsupported("by its name this is %s; %s", f.name, f.wayOut)
		}
	}
	return nil
}

// isNPZ looks at the name of a zip file's first entry.
func isNPZ(head storage.Record) bool {
	const atNameLength, atName = 26, 30
	return head.ID(0) == "PK\x03\x04" && bytes.HasSuffix(head.Part(atName, head.U16(atNameLength)), []byte(".npy"))
}
