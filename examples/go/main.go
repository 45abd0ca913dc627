// This example prints the number and the brightest sample of each frame.
//
//	go run ./examples/go shot.cine
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/scheduler"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("name one recording")
	}
	if err := printPeaks(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func printPeaks(path string) error {
	src, err := container.Open(path)
	if err != nil {
		return err
	}
	defer src.Close()

	// The scheduler decodes ahead, on all cores. For one frame, frame.Read will do.
	s := scheduler.New(scheduler.Config{})
	defer s.Close()
	info := src.Info()
	return s.Open(src).Each(context.Background(), info.All(), func(index int, f *frame.Frame) error {
		peak := uint16(slices.Max(f.Pix))
		if f.Bits > 8 {
			peak = slices.Max(f.Pix16())
		}
		_, err := fmt.Println(info.Number(index), peak)
		return err
	})
}
