package archive

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"example.org/jlx/container"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/jlx2"
)

// Describe says in a few words what a file holds, for someone who may replace it.
func Describe(ctx context.Context, path string) string {
	const patience, headSize = 2 * time.Second, 512
	f, err := blockfile.Open(path)
	if err != nil {
		return "something that cannot be read"
	}
	defer f.Close()
	head, _ := f.Bytes(nil, 0, int(min(headSize, f.Size)))
	size := units.Bytes(f.Size)
	if f.Size == 0 {
		return "nothing"
	}
	if line, isText := firstLine(head); isText {
		return fmt.Sprintf("%s of text that begins %.40q", size, line)
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	src, err := container.OpenWith(ctx, path, container.Options{})
	if err != nil {
		return size + " of data in no known format"
	}
	defer src.Close()
	info := src.Info()
	kind := strings.ToUpper(info.Format) + " file"
	if strings.HasPrefix(info.Format, "jlx") {
		kind = "JLX archive"
	}
	text := fmt.Sprintf("%s of %v (%s of %s", units.Count(info.Frames, "frame"), info.Layout, kind, size)
	if archive, ok := src.(*jlx2.Reader); ok && len(archive.Description().Originals) > 0 {
		own, _ := namesIn(archive.Description())
		text += ", which restores " + ListFiles(own)
	}
	return text + ")"
}

func firstLine(head []byte) (line string, isText bool) {
	isBinary := func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\r\n", r) }
	first, _, _ := bytes.Cut(head, []byte("\n"))
	return printable.Line(strings.TrimSpace(string(first))), len(head) > 0 && utf8.Valid(first) && !bytes.ContainsFunc(head, isBinary)
}
