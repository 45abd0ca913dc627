package export

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/frametag"
)

// A Format is named by its usual extension.
type Format string

// The formats that can be written.
const (
	PNG    Format = "png"
	TIFF   Format = "tif"
	JPEG   Format = "jpg"
	JPEGLS Format = "jls"
	MP4    Format = "mp4"
	GIF    Format = "gif"
	Raw    Format = "raw"
)

var extensions = map[string]Format{".png": PNG, ".tif": TIFF, ".tiff": TIFF, ".jpg": JPEG, ".jpeg": JPEG, ".jls": JPEGLS, ".mp4": MP4, ".gif": GIF}

// FormatOf returns the format that a file's extension stands for, if any.
func FormatOf(path string) Format { return extensions[strings.ToLower(filepath.Ext(path))] }

// IsClip reports whether f is played.
func (f Format) IsClip() bool { return f == MP4 || f == GIF }

// IsForLooking reports whether f loses detail, and so never holds data.
func (f Format) IsForLooking() bool { return f.IsClip() || f == JPEG }

// HoldsOnePicture reports whether several frames need a file each.
func (f Format) HoldsOnePicture() bool { return f == PNG || f == JPEG || f == JPEGLS }

// NameField stands for a recording's name in the target of several recordings.
const NameField = "{name}"

// A Target is where an export goes.
type Target struct {
	Format Format
	// Path is a file, or the folder of a sequence.
	Path string
	// Sequence asks for a file for each frame, named by Pattern. A zero Pattern
	// gives frame_00000.png and so on.
	Sequence bool
	Pattern  frametag.Pattern
	// Writer takes the place of Path for Raw, and may for one picture.
	Writer io.Writer
}

// ParseTarget tells by its form what an output's name asks for. The name - is
// raw samples on stdout.
func ParseTarget(name string, stdout io.Writer) (Target, error) {
	if name == "-" {
		return Target{Format: Raw, Writer: stdout}, nil
	}
	folder, base := filepath.Split(name)
	format := FormatOf(name)
	if stat, err := os.Stat(name); name != "" && base == "" || format == "" && err == nil && stat.IsDir() {
		return Target{Format: PNG, Path: filepath.Clean(name), Sequence: true}, nil
	}
	if format == "" {
		return Target{}, fmt.Errorf("cannot tell from %q what to write: name a folder/, a pattern such as frame_%%05d.png or frame_%%05d.jls, a .png, .jpg, .tif, .mp4 or .gif file, or - for raw samples", name)
	}
	if pattern, ok := frametag.ParsePattern(base); ok && !format.IsClip() {
		return Target{Format: format, Path: filepath.Clean(folder), Sequence: true, Pattern: pattern}, nil
	}
	return Target{Format: format, Path: name}, nil
}

func (t Target) String() string {
	switch {
	case t.Format == Raw:
		return "standard output"
	case t.Sequence:
		return t.Path + string(filepath.Separator)
	}
	return t.Path
}

func (t Target) holdsOnePicture() bool { return !t.Sequence && t.Format.HoldsOnePicture() }

// For puts a recording's name in place of each NameField.
func (t Target) For(name string) Target {
	for _, part := range []*string{&t.Path, &t.Pattern.Prefix, &t.Pattern.Suffix} {
		*part = strings.ReplaceAll(*part, NameField, name)
	}
	return t
}

// ParentFolder must exist before the export. A sequence makes its own folder within it.
func (t Target) ParentFolder() string { return filepath.Dir(t.Path) }

// pattern returns the names of a sequence that ends with frame last.
func (t Target) pattern(last frame.Number) frametag.Pattern {
	if t.Pattern != (frametag.Pattern{}) {
		return t.Pattern
	}
	return frametag.Pattern{Prefix: "frame_", Width: max(5, len(strconv.Itoa(int(max(last, 0))))), Suffix: "." + string(t.Format)}
}
