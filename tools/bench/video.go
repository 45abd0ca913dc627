//go:build peers

package main

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cli/speed"
	"example.org/jlx/internal/workspace/diskcache"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

const clipRate, clipGroup, clipGroups = 240, 120, 16

// phoneClip films a pan over a real scene, tinted, in 1080p. One group is repeated.
func phoneClip(name, encoder string) string {
	const pan = "scale=2300:-2,format=rgb24,colorchannelmixer=rr=1.2:bb=0.8,loop=-1:1,crop=1920:1080:2*n:n,hue=h=n,setpts=N/240/TB"
	group, clip := filepath.Join(scratch, "group_"+name), filepath.Join(scratch, name)
	ffmpeg(append([]string{"-f", "rawvideo", "-pix_fmt", "gray", "-s", "1696x1710", "-i", cameraScene(1).saveRaw(), "-vf", pan, "-r", fmt.Sprint(clipRate),
		"-frames:v", fmt.Sprint(clipGroup), "-g", fmt.Sprint(clipGroup), "-b:v", "40M", "-colorspace", "bt709"}, append(strings.Fields(encoder), group)...)...)
	ffmpeg("-stream_loop", fmt.Sprint(clipGroups-1), "-i", group, "-c", "copy", clip)
	return clip
}

func measureVideo() (rows []row) {
	env, stop := virtualScreen()
	defer stop()
	for _, c := range []struct{ what, name, rgb, encoder string }{
		{"H.264", "h264.mp4", "rgb24", "-c:v libx264 -preset veryfast -pix_fmt yuv420p -bf 0 -sc_threshold 0"},
		{"HEVC, 10 bits, B-frames", "hevc.mp4", "gbrp10le", "-c:v libx265 -preset ultrafast -pix_fmt yuv420p10le -x265-params log-level=none:scenecut=0:bframes=3"},
	} {
		path := phoneClip(c.name, c.encoder)
		part := append(readThrough(path, c.rgb), videoSeeks(path)...)
		for _, options := range []string{"--rate 30 --reverse", "--rate 240"} {
			part = append(part, playRow(env, []string{path}, options+" --disk-cache off", 12*time.Second))
		}
		for _, r := range part {
			r.What = c.what + ": " + r.What
			rows = append(rows, r)
		}
	}
	return rows
}

func readThrough(path, rgb string) (rows []row) {
	run := func(to io.Writer, name string, args ...string) func() {
		return func() {
			c := exec.Command(name, args...)
			c.Stdout = to
			check(c.Run())
		}
	}
	// A nil writer is the null device, and any other is reached through a pipe.
	times := race(2, func() { ffmpeg("-i", path, "-f", "null", "-") }, run(nil, program, "export", path, "-"), run(drain{}, program, "export", path, "-"),
		run(drain{}, "ffmpeg", "-v", "error", "-i", path, "-pix_fmt", rgb, "-f", "rawvideo", "-"))
	rate := func(d time.Duration) string { return frameRate(clipGroup * clipGroups / d.Seconds()) }
	for i, what := range []string{"export IN -, to the null device", "export IN -, into a pipe", "ffmpeg's own RGB, into a pipe"} {
		rows = append(rows, row{what, rate(times[1+i]), fmt.Sprintf("%.2f× ffmpeg decoding only, at %s", speedUp(times[1+i], times[0]), rate(times[0]))})
	}
	return rows
}

// A drain reads a pipe in large pieces.
type drain struct{}

func (drain) Write(p []byte) (int, error) { return len(p), nil }

func (d drain) ReadFrom(r io.Reader) (int64, error) {
	return io.CopyBuffer(struct{ io.Writer }{d}, struct{ io.Reader }{r}, make([]byte, 1<<20))
}

// videoSeeks times the same seeks in mpv and in a player whose budget is too small to hold the next.
func videoSeeks(path string) []row {
	const rounds, seeks = 3, 12
	began := time.Now()
	src := must(container.Open(path))
	defer src.Close()
	threads := scheduler.New(scheduler.Config{Memory: 128 << 20})
	defer threads.Close()
	cache := diskcache.New(filepath.Join(scratch, "frames"), diskcache.DefaultLimit)
	store := cache.Open(diskcache.Opening{Source: src, Began: began.Add(time.Second), Pace: threads})
	defer store.Close()
	began = time.Now()
	store.Fill(ctx)
	filled := time.Since(began)

	peer := startMPV(path)
	defer peer.stop()
	var theirs, first, again speed.Waits
	random := rand.New(rand.NewPCG(1, 1))
	for range rounds {
		var targets []int
		for k, group := range random.Perm(clipGroups)[:seeks] {
			// Every part of a group is met alike.
			targets = append(targets, group*clipGroup+k*clipGroup/seeks+random.IntN(clipGroup/seeks))
		}
		for _, index := range targets {
			theirs = append(theirs, peer.seek(index))
		}
		first, again = append(first, seekEach(threads, src, targets)...), append(again, seekEach(threads, store.Source(), targets)...)
	}
	mpv := fmt.Sprint("mpv's ", milliseconds(theirs.Mean()))
	return []row{
		{"first visit to a frame (mean)", milliseconds(first.Mean()), fmt.Sprintf("%.2f of %s", speedUp(theirs.Mean(), first.Mean()), mpv)},
		{"a frame in the disk cache (mean)", milliseconds(again.Mean()), fmt.Sprintf("%.1f× as fast as %s", speedUp(again.Mean(), theirs.Mean()), mpv)},
		{"filling the disk cache", frameRate(float64(src.Info().Frames) / filled.Seconds()), fmt.Sprintf("%d kB a frame", must(cache.Empty())/int64(src.Info().Frames)/1000)},
	}
}

// seekEach returns the times from each request until the frame is ready in RGB. Like a person, it pauses between them.
func seekEach(threads *scheduler.Scheduler, src frame.Source, targets []int) (waits speed.Waits) {
	stream, changed := threads.Open(src), make(chan struct{}, 1)
	defer stream.Close()
	p := player.New(stream, func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	})
	defer p.Close()
	var moment player.Moment
	defer moment.Release()
	for _, index := range targets {
		time.Sleep(100 * time.Millisecond)
		began := time.Now()
		p.Seek(index)
		for !p.Take(&moment) || moment.Pictures[0].Index != index {
			<-changed
		}
		check(moment.Pictures[0].Err)
		waits = append(waits, time.Since(began))
		p.Painted(&moment)
	}
	return waits
}

// An mpv is paused, with no screen.
type mpv struct {
	process *exec.Cmd
	socket  net.Conn
	events  *bufio.Scanner
}

func startMPV(path string) *mpv {
	name := filepath.Join(scratch, "mpv.socket")
	m := &mpv{process: exec.Command("mpv", "--no-config", "--vo=null", "--pause", "--idle", "--keep-open", "--hr-seek=yes", "--input-ipc-server="+name)}
	check(m.process.Start())
	for began := time.Now(); m.socket == nil; time.Sleep(20 * time.Millisecond) {
		var err error
		m.socket, err = net.Dial("unix", name)
		if time.Since(began) > 10*time.Second {
			check(err)
		}
	}
	m.events = bufio.NewScanner(m.socket)
	m.command(fmt.Sprintf(`"loadfile", %q`, path))
	return m
}

// command returns when the picture that it leads to is ready.
func (m *mpv) command(words string) {
	must(fmt.Fprintf(m.socket, `{"command": [%s]}`+"\n", words))
	for m.events.Scan() {
		if strings.Contains(m.events.Text(), "playback-restart") {
			return
		}
	}
	check(fmt.Errorf("mpv ended: %w", m.events.Err()))
}

func (m *mpv) seek(index int) time.Duration {
	time.Sleep(100 * time.Millisecond)
	began := time.Now()
	m.command(fmt.Sprintf(`"seek", %.6f, "absolute+exact"`, float64(index)/clipRate))
	return time.Since(began)
}

func (m *mpv) stop() {
	m.socket.Close()
	check(m.process.Process.Kill())
	must(m.process.Process.Wait())
}
