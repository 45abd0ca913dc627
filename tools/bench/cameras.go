//go:build peers

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

// measureCameras plays four recordings of one event once through, so that every frame is decoded as it is due.
func measureCameras() (rows []row) {
	const (
		length = 10 * time.Second
		// event is what passes in that time at 30 of the first camera's frames a second, and a little more.
		event = 31 * time.Millisecond
	)
	var paths []string
	short := loadScene("dic_stereo_1280x800")
	for _, rate := range []int{10000, 12500, 8000, 4000} {
		path := filepath.Join(scratch, fmt.Sprint(rate, ".jlx"))
		check(os.Rename(short.reshoot(int(event.Seconds()*float64(rate))).convert("fast", "--fps", strconv.Itoa(rate)), path))
		paths = append(paths, path)
	}
	env, stop := virtualScreen()
	defer stop()
	for _, options := range []string{"--rate 30", "--rate 30 --reverse"} {
		rows = append(rows, playRow(env, paths, options+" --memory 1GiB", length))
	}
	return rows
}
