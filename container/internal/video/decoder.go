package video

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/format/ffmpeg"
)

// A decoder is one run of ffmpeg. It writes pictures to its output, and names
// each in its log, so that no picture is ever taken for another.
type decoder struct {
	cmd      *exec.Cmd
	kill     context.CancelFunc
	killed   <-chan struct{}
	pictures io.Reader
	labels   chan label
	// log is valid once labels is closed.
	log lastLine
	// next is the index of the first frame that is still to come.
	next int
	// sought says that it began in the middle, where even a sound video draws complaints.
	sought bool
}

type label struct {
	stamp         int64
	width, height int
	// complaint is the last error that ffmpeg logged before this picture.
	complaint string
}

var (
	labelLine = regexp.MustCompile(`^\[Parsed_showinfo_\d+ @ \w+\] \[info\] n: *\d+ +pts: *(\S+) .* s:(\d+)x(\d+) `)
	errorLine = regexp.MustCompile(`^(\[[^\]]*\] )*\[(error|fatal|panic)\] `)
)

// start runs ffmpeg on a file, delivering the frames that an expression of its
// select filter picks. Seek holds the options that come before the input.
func start(path string, o output, seek []string, selection string) (*decoder, error) {
	args := append([]string{"-nostdin", "-nostats", "-loglevel", "repeat+level+info", "-copyts", "-noautorotate", "-fflags", "+discardcorrupt"}, seek...)
	args = append(append(args, ffmpeg.Input(path)...), "-map", "0:"+stream,
		"-vf", "select='"+selection+"',showinfo=checksum=0"+o.filter, passthrough(), "passthrough",
		"-pix_fmt", o.format, "-f", "rawvideo", "-flush_packets", "1", "pipe:1")
	ctx, kill := context.WithCancel(context.Background())
	d := &decoder{kill: kill, killed: ctx.Done(), labels: make(chan label, 64), sought: seek != nil}
	log, err := d.launch(ctx, args)
	if err != nil {
		kill()
		return nil, err
	}
	go d.readLog(ctx, log)
	return d, nil
}

// passthrough is the option that stops ffmpeg from repeating or dropping
// frames. Version 5.1 renamed it.
var passthrough = sync.OnceValue(func() string {
	if cmd, err := ffmpeg.FFmpeg.Command(context.Background(), "-version"); err == nil {
		if version, _ := cmd.Output(); regexp.MustCompile(`^ffmpeg version n?([2-4]\.|5\.0)`).Match(version) {
			return "-vsync"
		}
	}
	return "-fps_mode"
})

func (d *decoder) launch(ctx context.Context, args []string) (log io.Reader, err error) {
	if d.cmd, err = ffmpeg.FFmpeg.Command(ctx, args...); err != nil {
		return nil, err
	}
	pictures, err := d.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	messages, err := d.cmd.StderrPipe()
	if err != nil {
		return nil, err
	}
	// Closing the pipes frees their readers even if a wrapper script's child lives on.
	context.AfterFunc(ctx, func() { pictures.Close(); messages.Close() })
	d.pictures = pictures
	return messages, d.cmd.Start()
}

func (d *decoder) readLog(ctx context.Context, log io.Reader) {
	defer close(d.labels)
	lines := bufio.NewReader(log)
	for {
		line, _, err := lines.ReadLine()
		if err != nil {
			return
		}
		if errorLine.Match(line) {
			d.log.Write(append([]byte{'\n'}, line...))
		}
		if match := labelLine.FindSubmatch(line); match != nil {
			field := func(i int) int64 { n, _ := strconv.ParseInt(string(match[i]), 10, 64); return n }
			select {
			case d.labels <- label{field(1), int(field(2)), int(field(3)), d.log.String()}:
			case <-ctx.Done():
				return
			}
		}
	}
}

// errEnd is the failure of a decoder that finished without the frame.
var errEnd = storage.Damaged("ffmpeg reached the end of the video without finding this frame")

// read fills pix with the next picture. After an error the decoder is spent.
func (d *decoder) read(ctx context.Context, pix []byte) (label, error) {
	defer context.AfterFunc(ctx, d.kill)()
	l, ok := <-d.labels
	if ok {
		if _, err := io.ReadFull(d.pictures, pix); err == nil {
			return l, nil
		}
	}
	err := d.wait()
	switch {
	case ctx.Err() != nil:
		return l, ctx.Err()
	case err == nil:
		return l, errEnd
	}
	return l, fmt.Errorf("ffmpeg stopped (%s); try again, and check that the file is still there", strings.TrimSuffix(err.Error()+": "+d.log.String(), ": "))
}

// wait lets ffmpeg end by itself, as it is about to.
func (d *decoder) wait() error {
	const patience = 2 * time.Second
	defer d.kill()
	defer time.AfterFunc(patience, d.kill).Stop()
	for range d.labels {
	}
	return d.cmd.Wait()
}

func (d *decoder) stop() {
	d.kill()
	_ = d.wait() // It was killed, so its status says nothing.
}

// isKilled reports whether the decoder was ended, as by a late cancellation.
func (d *decoder) isKilled() bool {
	select {
	case <-d.killed:
		return true
	default:
		return false
	}
}
