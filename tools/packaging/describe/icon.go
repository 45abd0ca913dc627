package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"io"
	"os"

	"golang.org/x/image/draw"
)

// iconAt returns the program's icon as a PNG file with sides of that many pixels.
func iconAt(side int) ([]byte, error) {
	file, err := os.ReadFile("assets/icon.png")
	if err != nil {
		return nil, err
	}
	icon, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	scaled := image.NewNRGBA(image.Rect(0, 0, side, side))
	draw.CatmullRom.Scale(scaled, scaled.Rect, icon, icon.Bounds(), draw.Src, nil)
	var out bytes.Buffer
	err = png.Encode(&out, scaled)
	return out.Bytes(), err
}

// writeICO writes the icon for Windows: a directory, and a PNG file for each size.
func writeICO(w io.Writer) error {
	const headerSize, entrySize, planes, bitsPerPixel = 6, 16, 1, 32
	sides := []int{16, 24, 32, 48, 64, 256}
	directory := []byte{0, 0, 1, 0, byte(len(sides)), 0}
	var pictures []byte
	for _, side := range sides {
		picture, err := iconAt(side)
		if err != nil {
			return err
		}
		// A side of 256 is written as 0.
		directory = append(directory, byte(side), byte(side), 0, 0, planes, 0, bitsPerPixel, 0)
		directory = binary.LittleEndian.AppendUint32(directory, uint32(len(picture)))
		directory = binary.LittleEndian.AppendUint32(directory, uint32(headerSize+entrySize*len(sides)+len(pictures)))
		pictures = append(pictures, picture...)
	}
	_, err := w.Write(append(directory, pictures...))
	return err
}

// writeICNS writes the icon for macOS: chunks of a type and a length, each with a PNG file.
func writeICNS(w io.Writer) error {
	chunk := func(kind string, body []byte) []byte {
		return append(binary.BigEndian.AppendUint32([]byte(kind), uint32(8+len(body))), body...)
	}
	var chunks []byte
	for _, size := range []struct {
		kind string
		side int
	}{{"ic11", 32}, {"ic12", 64}, {"ic07", 128}, {"ic08", 256}} {
		picture, err := iconAt(size.side)
		if err != nil {
			return err
		}
		chunks = append(chunks, chunk(size.kind, picture)...)
	}
	_, err := w.Write(chunk("icns", chunks))
	return err
}
