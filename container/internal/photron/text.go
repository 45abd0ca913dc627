package photron

import (
	"bytes"
	"encoding/xml"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	xunicode "golang.org/x/text/encoding/unicode"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
)

// The limits on a header. Binary data may follow the XML of a .cihx, and does
// not count.
const (
	maxHeaderSize = 1 << 20
	maxDepth      = 64
	maxFields     = 1 << 14
	maxPath       = 512
)

var errTooLarge = storage.Unsupported("the header is past the limit of %d MiB or %d fields; remove what was added to it", maxHeaderSize>>20, maxFields)

// fromUTF16 returns data as UTF-8 if an editor saved it as UTF-16.
func fromUTF16(data []byte) []byte {
	if !bytes.HasPrefix(data, []byte("\xff\xfe")) && !bytes.HasPrefix(data, []byte("\xfe\xff")) {
		return data
	}
	decoded, _ := xunicode.UTF16(xunicode.LittleEndian, xunicode.UseBOM).NewDecoder().Bytes(data)
	return decoded
}

// decode returns text that is UTF-8, Shift-JIS or Windows' Western code page.
// Accented letters often pass for Shift-JIS, but they lack the lead bytes of
// kana and the common kanji.
func decode(text []byte) string {
	if utf8.Valid(text) {
		return string(text)
	}
	wide, _ := japanese.ShiftJIS.NewDecoder().Bytes(text)
	isLead := func(b byte) bool { return b >= 0x81 && b <= 0x9f }
	if !bytes.ContainsRune(wide, utf8.RuneError) && slices.ContainsFunc(text, isLead) {
		return string(wide)
	}
	western, _ := charmap.Windows1252.NewDecoder().Bytes(text)
	return string(western)
}

func decodeLines(data []byte) string {
	var text strings.Builder
	for line := range bytes.Lines(bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))) {
		text.WriteString(decode(line))
	}
	return text.String()
}

// fold drops the differences of case and spacing that re-saving makes to a key.
func fold(key string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '\ufeff' {
			return -1
		}
		return unicode.ToLower(r)
	}, key)
}

// parseText reads the lines of a .cih. Blank lines mean nothing, since editors
// add them; the camera's section ends at the next title.
func parseText(data []byte) (fields []frame.Field, err error) {
	for line := range strings.Lines(decodeLines(data)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") && strings.Contains(fold(line), "information") && len(fields) > 0 {
			break
		}
		if key, value, ok := strings.Cut(line, ":"); ok {
			if len(fields) == maxFields {
				return nil, errTooLarge
			}
			fields = append(fields, frame.Field{Name: strings.TrimSpace(key), Value: strings.TrimSpace(value)})
		}
	}
	return fields, nil
}

// parseXML reads the elements of a .cihx, each named by its path below <cih>.
// The XML is found by its tags, since re-saving spoils the offsets before it.
func parseXML(data []byte) (fields []frame.Field, err error) {
	bounds := xmlStart.FindIndex(data)
	if bounds == nil {
		return nil, storage.Damaged("the .cihx holds no XML")
	}
	data = data[bounds[0]:]
	if end := xmlEnd.FindIndex(data); end != nil {
		data = data[:end[1]]
	}
	decoder := xml.NewDecoder(strings.NewReader(printable.Line(decodeLines(data))))
	decoder.Strict = false
	var path []string
	var text []byte
	for pathLength := 0; ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, storage.Damaged("the XML of the .cihx is cut short or broken: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			path, text = append(path, token.Name.Local), nil
			pathLength += len(token.Name.Local) + 1
			if len(path) > maxDepth || pathLength > maxPath {
				return nil, storage.Unsupported("the XML of the .cihx is past the limits of %d levels and %d characters in an element's path", maxDepth, maxPath)
			}
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if value := strings.TrimSpace(string(text)); value != "" {
				if len(fields) == maxFields {
					return nil, errTooLarge
				}
				fields = append(fields, frame.Field{Name: strings.Join(path[1:], "/"), Value: value})
			}
			pathLength -= len(path[len(path)-1]) + 1
			path, text = path[:len(path)-1], nil
		}
	}
	return fields, nil
}

var (
	xmlStart = regexp.MustCompile(`(?i)<cih[\s>]`)
	xmlEnd   = regexp.MustCompile(`(?i)</cih\s*>`)
)
