// Package phantom reads the headers that Phantom's program saves beside exported images
// and video, as .xml or .chd, and gives those the camera's numbers and times.
package phantom

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"example.org/jlx/container/internal/cine"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
)

const (
	// headSize is the most bytes that a header is recognised by.
	headSize = 512
	// maxSize holds the XML of some three million frames.
	maxSize = 512 << 20
)

// A Header describes the frames of an export. It holds no file open.
type Header struct {
	path  string
	facts cine.Header
}

// Recognise reports whether a file that begins with head is a header. Only its name tells
// a .chd from a cine that is cut short.
func Recognise(path string, head []byte) bool {
	return isXML(head) || cine.Recognise(head) && strings.EqualFold(filepath.Ext(path), ".chd")
}

func isXML(head []byte) bool {
	text := bytes.TrimLeft(head[:min(len(head), headSize)], "\ufeff \t\r\n")
	return bytes.HasPrefix(text, []byte("<")) && bytes.Contains(text, []byte("<chd>"))
}

// Parse reads a header of either kind.
func Parse(f *storage.File) (*Header, error) {
	if f.Size > maxSize {
		return nil, storage.Unsupported("it is larger than the limit of %s", units.Bytes(maxSize))
	}
	data, err := f.Head(maxSize)
	if err != nil {
		return nil, err
	}
	h := &Header{path: f.Path}
	if isXML(data) {
		h.facts, err = readXML(data, f.Facts(""))
	} else {
		h.facts, err = cine.ReadHeader(storage.Memory(f.Path, data))
	}
	if err != nil {
		return nil, err
	}
	return h, nil
}

// parseFile returns nil for a file of another kind.
func parseFile(path string) (h *Header, err error) {
	f, err := storage.Open(path)
	if err != nil {
		return nil, inHeader(path, err)
	}
	defer f.Close()
	head, err := f.Head(headSize)
	if err == nil && Recognise(path, head) {
		h, err = Parse(f)
	}
	if err != nil {
		return nil, inHeader(path, err)
	}
	return h, nil
}

func inHeader(path string, err error) error {
	return fmt.Errorf("its header %s: %w", nameOf(path), err)
}

func nameOf(path string) string { return printable.Line(filepath.Base(path)) }
