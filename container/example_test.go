package container_test

import (
	"context"
	"fmt"
	"log"

	"example.org/jlx/container"
	"example.org/jlx/frame"
)

func ExampleOpen() {
	src, err := container.Open("testdata/drop.cine")
	if err != nil {
		log.Fatal(err)
	}
	defer src.Close()

	info := src.Info()
	fmt.Println(info.Frames, "frames of", info.Layout)
	for index := range info.Frames {
		picture, err := frame.Read(context.Background(), src, index)
		if err != nil {
			log.Fatal(err)
		}
		time, _ := info.Time(index)
		fmt.Printf("frame %2d at %6.3f s: %d\n", info.Number(index), time.Seconds(), picture.Sample(3, 1, 0))
	}
	// Output:
	// 3 frames of 4×2, 12-bit grey
	// frame -1 at -0.001 s: 7
	// frame  0 at  0.000 s: 1007
	// frame  1 at  0.001 s: 2007
}
