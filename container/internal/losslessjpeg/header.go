package losslessjpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
)

// The markers, without their first byte (table B.1).
const (
	baselineFrame    = 0xc0
	extendedFrame    = 0xc1
	progressiveFrame = 0xc2
	losslessFrame    = 0xc3
	huffmanTables    = 0xc4
	lastFrame        = 0xcf
	firstRestart     = 0xd0
	startOfScan      = 0xda
	restartInterval  = 0xdd
	jpegLSFrame      = 0xf7

	restartMarkers = 8
)

const maxComponents, maxTables = 4, 4

// A header is what the segments before the scan say.
type header struct {
	width, height, components int
	precision, pointTransform int
	predictor                 predictor
	// restartRows is the number of rows from one restart to the next.
	restartRows int
	// definitions hold the counts and symbols of each Huffman table.
	definitions [maxTables][]byte
	tableOf     [maxComponents]int
}

// parseHeader also returns the bytes from the start of the entropy-coded data.
func parseHeader(src []byte) (h header, scan []byte, err error) {
	src, ok := bytes.CutPrefix(src, []byte("\xff\xd8"))
	if !ok {
		return h, nil, errors.New("it does not begin as a JPEG does")
	}
	restartPixels := 0
	for err == nil {
		var marker byte
		var body []byte
		marker, body, src, err = cutSegment(src)
		switch {
		case err != nil:
		case marker == huffmanTables:
			err = h.parseTables(body)
		case marker == losslessFrame:
			err = h.parseFrame(body)
		case marker == baselineFrame || marker == extendedFrame || marker == progressiveFrame:
			err = UnsupportedError("lossy JPEG")
		case marker == jpegLSFrame:
			err = UnsupportedError("JPEG-LS")
		case marker > huffmanTables && marker <= lastFrame:
			err = UnsupportedError("arithmetic or hierarchical JPEG")
		case marker == restartInterval && len(body) >= 2:
			restartPixels = int(binary.BigEndian.Uint16(body))
		case marker == startOfScan:
			err = h.parseScan(body, restartPixels)
			return h, src, err
		}
	}
	return h, nil, err
}

func cutSegment(src []byte) (marker byte, body, rest []byte, err error) {
	// Any number of these bytes may precede a marker.
	for len(src) > 1 && src[0] == 0xff && src[1] == 0xff {
		src = src[1:]
	}
	if len(src) < 4 {
		return 0, nil, nil, errCut
	}
	end := 2 + int(binary.BigEndian.Uint16(src[2:]))
	switch {
	case src[0] != 0xff || end < 4:
		return 0, nil, nil, errors.New("its header has bytes that belong to no segment")
	case end > len(src):
		return 0, nil, nil, errCut
	}
	return src[1], src[4:end], src[end:], nil
}

func (h *header) parseTables(body []byte) error {
	for len(body) > maxCodeLength {
		id, end := int(body[0]), 1+maxCodeLength
		for _, count := range body[1:end] {
			end += int(count)
		}
		if end > len(body) {
			return errors.New("a Huffman table lacks some of its symbols")
		}
		// Higher numbers are of the class that only lossy scans use.
		if id < maxTables {
			h.definitions[id] = body[1:end]
		}
		body = body[end:]
	}
	return nil
}

func (h *header) parseFrame(body []byte) error {
	const fixed, each, fullResolution = 6, 3, 0x11
	if len(body) < fixed || len(body) < fixed+each*int(body[5]) {
		return errors.New("its frame header is too short")
	}
	h.precision, h.components = int(body[0]), int(body[5])
	h.height, h.width = int(binary.BigEndian.Uint16(body[1:])), int(binary.BigEndian.Uint16(body[3:]))
	switch {
	case h.precision < 2 || h.precision > 16 || h.width == 0 || h.components == 0:
		return fmt.Errorf("rows of %d pixels with %d samples of %d bits are impossible", h.width, h.components, h.precision)
	case h.height == 0:
		return UnsupportedError("lossless JPEG that gives its height at its end")
	case h.components > maxComponents:
		return UnsupportedError(fmt.Sprintf("lossless JPEG of %d components", h.components))
	}
	for i := range h.components {
		if h.components > 1 && body[fixed+each*i+1] != fullResolution {
			return UnsupportedError("lossless JPEG with subsampled colour")
		}
	}
	return nil
}

func (h *header) parseScan(body []byte, restartPixels int) error {
	const fixed, each = 4, 2
	switch {
	case h.components == 0 || len(body) < fixed || len(body) < fixed+each*int(body[0]) || body[0] == 0 || int(body[0]) > h.components:
		return errors.New("its scan does not fit its frame header")
	case int(body[0]) < h.components:
		return UnsupportedError("lossless JPEG with a scan for each component")
	case restartPixels%h.width != 0:
		return errors.New("it restarts inside a row")
	}
	for i := range h.components {
		id := int(body[2+each*i] >> 4)
		if id >= maxTables || h.definitions[id] == nil {
			return fmt.Errorf("it lacks Huffman table %d", id)
		}
		h.tableOf[i] = id
	}
	tail := body[1+each*h.components:]
	h.predictor, h.pointTransform = predictor(tail[0]), int(tail[2]&15)
	if h.predictor < left || h.predictor > mean || h.pointTransform >= h.precision {
		return fmt.Errorf("predictor %d with a point transform of %d is impossible", h.predictor, h.pointTransform)
	}
	h.restartRows = h.height
	if restartPixels > 0 {
		h.restartRows = restartPixels / h.width
	}
	return nil
}
