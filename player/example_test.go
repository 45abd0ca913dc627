package player_test

import (
	"fmt"
	"log"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

// Play a recording to its end, and leave no frame out.
func Example() {
	source, err := container.Open("../container/testdata/drop.cine")
	if err != nil {
		log.Fatal(err)
	}
	defer source.Close()
	threads := scheduler.New(scheduler.Config{})
	defer threads.Close()

	changed := make(chan struct{}, 1)
	p := player.New(threads.Open(source), func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	})
	defer p.Close()

	var moment player.Moment
	defer moment.Release()
	p.SetEveryFrame(true)
	p.Play()
	for last := source.Info().Frames - 1; len(moment.Pictures) == 0 || moment.Pictures[0].Index != last; {
		select {
		case <-changed:
		case <-time.After(30 * time.Second):
			log.Fatal("no picture came")
		}
		if p.Take(&moment) {
			picture := moment.Pictures[0]
			if picture.Err != nil {
				log.Fatal(picture.Err)
			}
			fmt.Println("frame", source.Info().Number(picture.Index), "of", picture.Lease.Frame().Layout)
			p.Painted(&moment)
		}
	}
	// Output:
	// frame -1 of 4×2, 12-bit grey
	// frame 0 of 4×2, 12-bit grey
	// frame 1 of 4×2, 12-bit grey
}
