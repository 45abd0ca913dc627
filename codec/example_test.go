package codec_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
)

// Code a 12-bit picture, and get its samples back.
func Example() {
	picture := frame.New(frame.Layout{Width: 256, Height: 64, Bits: 12, Pixel: frame.Grey})
	for i := range picture.Pix16() {
		picture.Pix16()[i] = uint16(i % 256 * 16)
	}
	c, err := codec.New(codec.Fast, picture.Layout, 0)
	if err != nil {
		log.Fatal(err)
	}
	block, err := c.Encode(context.Background(), nil, picture.Pix, nil)
	if err != nil {
		log.Fatal(err)
	}

	jobs := []codec.Job{{Block: block, Pix: frame.New(picture.Layout).Pix}}
	c.Decode(context.Background(), jobs)
	if jobs[0].Err != nil {
		log.Fatal(jobs[0].Err)
	}
	fmt.Println("smaller:", len(block) < len(picture.Pix))
	fmt.Println("exact:", bytes.Equal(jobs[0].Pix, picture.Pix))
	// Output:
	// smaller: true
	// exact: true
}
