package holdings

import (
	"path/filepath"
	"slices"
	"strings"
)

// Extensions are in lower case, and match in any.
type Extensions []string

// Has reports whether a path ends in one of them.
func (e Extensions) Has(path string) bool {
	return slices.Contains(e, strings.ToLower(filepath.Ext(path)))
}

// Count returns how many of some paths do.
func (e Extensions) Count(paths []string) (n int) {
	for _, path := range paths {
		if e.Has(path) {
			n++
		}
	}
	return n
}

func extensions(list string) Extensions { return strings.Fields(list) }

// The kinds of file that other packages ask about.
var (
	// Headers are Photron's, and describe pixels in other files.
	Headers = extensions(".cihx .cih")
	// PhantomHeaders describe exported images or video. A .chd comes first, since it has finer stamps.
	PhantomHeaders = extensions(".chd .xml")
	// A companion has the stem of its recording and one of Companions, or its whole
	// name and one of CompanionSuffixes.
	Companions        = slices.Concat(PhantomHeaders, Headers)
	CompanionSuffixes = slices.Concat([]string{".xml", ".idx", ".metadata"}, recipeSuffixes)

	Images = slices.Concat(tiffs, extensions(".dng .png .apng .bmp .dib .jpg .jpeg .pgm .ppm .pnm .b16 .im7"))
	// Archives are JLX files.
	Archives = extensions(".jlx")
	// Sensors are those that only sensor files have.
	Sensors = extensions(".csv .tsv .lvm .tdms .wav")
	// Notes are never recordings: text, sensor data, documents and unfinished copies.
	Notes = slices.Concat(Sensors, extensions(`.txt .log .md .json .xml .chd .idx .metadata .tracks .ini .cfg .yaml .yml .toml .html .htm
		.tdms_index .mp3 .mat .pdf .svg .doc .docx .xls .xlsx .ods .ppt .pptx
		.py .m .sh .bat .exe .lnk .db .zip .7z .gz .partial .part .tmp .crdownload .bak`))
)

var (
	tiffs       = extensions(".tif .tiff .btf .tf8 .stk")
	cameraFiles = extensions(".cine .seq .ser .mraw .spe .sif .ptw .fmf .dcimg .npy")
	videos      = extensions(".avi .mov .mp4 .mkv .m4v .mts .m2ts .mxf .webm .wmv .mpg .mpeg")
	// unread are recordings that need a size, or a reader that there is not. They are
	// listed, so that the user learns why they do not open.
	unread = extensions(".raw .his .nd2 .czi .lif .ims .oir .mlv .csq .ats .sfmov .hcc .irb .hsv .ixv .mcf")
)

// Stem returns a name or a path without its extension.
func Stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

func isHidden(name string) bool { return strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") }

// IsNamedRecording reports whether a name is that of a recording, or of a part of one.
func IsNamedRecording(path string) bool {
	return slices.ContainsFunc([]Extensions{Archives, Headers, Images, cameraFiles, videos, unread}, func(e Extensions) bool { return e.Has(path) })
}

// IsTIFF goes by the name.
func IsTIFF(path string) bool { return tiffs.Has(path) }

// IsMRAW reports whether a path is named as Photron's pixel files are. They have no header to be recognised by.
func IsMRAW(path string) bool { return strings.EqualFold(filepath.Ext(path), ".mraw") }
