package video

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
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
	log lastError
	// next is the index of the first frame that is still to come.
	next int
	// sought says that it began in the middle, where even a sound video draws complaints.
	sought bool
}

// start runs ffmpeg on a track, delivering the frames that an expression of its
// select filter picks. Seek holds the options that come before the input.
func (t track) start(o output, seek []string, selection string) (*decoder, error) {
	args := slices.Concat(t.arguments(seek), []string{"-vf", "select='" + selection + "',showinfo=checksum=0" + o.filter}, o.arguments("rawvideo"))
	d, err := launch(args, nil)
	if err == nil {
		d.sought = seek != nil
	}
	return d, err
}

// launch starts ffmpeg. Feed is nil, or writes its input until the context ends.
func launch(args []string, feed func(context.Context, io.WriteCloser)) (*decoder, error) {
	ctx, kill := context.WithCancel(context.Background())
	d := &decoder{kill: kill, killed: ctx.Done(), labels: make(chan label, 64)}
	log, input, err := d.connect(ctx, args, feed != nil)
	if err != nil {
		kill()
		return nil, err
	}
	go d.readLog(ctx, log)
	if feed != nil {
		go feed(ctx, input)
	}
	return d, nil
}

func (d *decoder) connect(ctx context.Context, args []string, isFed bool) (log io.Reader, input io.WriteCloser, err error) {
	if d.cmd, err = ffmpeg.FFmpeg.Command(ctx, args...); err != nil {
		return nil, nil, err
	}
	ffmpeg.LogInColour(d.cmd)
	pictures, theirs, err := picturePipe()
	if err != nil {
		return nil, nil, err
	}
	defer theirs.Close()
	// Closing the pipes frees their readers even if a wrapper script's child lives on.
	context.AfterFunc(ctx, func() { pictures.Close() })
	d.cmd.Stdout, d.pictures = theirs, pictures
	messages, err := d.cmd.StderrPipe()
	if err == nil && isFed {
		input, err = d.cmd.StdinPipe()
	}
	if err != nil {
		return nil, nil, err
	}
	context.AfterFunc(ctx, func() { messages.Close() })
	return messages, input, d.cmd.Start()
}

func (d *decoder) readLog(ctx context.Context, log io.Reader) {
	defer close(d.labels)
	var due int64
	for l := range labelsIn(log, &d.log) {
		// With a label lost, each later one would name the wrong picture.
		if l.count != due && l.count != 0 {
			d.log.text = "its log skips a picture"
			d.kill()
			return
		}
		due = l.count + 1
		select {
		case d.labels <- l:
		case <-ctx.Done():
			return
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
