package video

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.org/jlx/container/internal/annexb"
)

// A feeder is an ffmpeg that stays running, and is fed packets through a pipe. So a
// seek costs neither starting the program nor opening the file. The packets go in IVF,
// the simplest container with stamps. Each stamp names its picture, and is odd if the
// picture is wanted: ffmpeg logs all that it decodes, and delivers only those.
type feeder struct {
	*decoder
	*packets
	input   chan []byte
	threads int
	// framed says that a line precedes each picture, and introduced that the stream's own has been read.
	framed, introduced bool

	run feedRun
	// top is above every stamp so far, and sent counts the packets.
	top  int64
	sent int
	// inWork has the packets whose pictures are still to come, and heard counts
	// the packets up to the latest one whose picture has.
	inWork []sentPacket
	heard  int
	last   label
	// tentative is as in the outlook of the read under way.
	tentative bool

	usage
}

type sentPacket struct {
	stamp int64
	// count is the number of packets sent, up to this one.
	count int
	// frame is noFrame unless its picture is wanted, in the run under way.
	frame int32
}

// A feedRun is the packets fed in order from one key frame on.
type feedRun struct {
	begun     bool
	key, next int32
	// base and a packet's rank make its stamp.
	base int64
	// A flushing run has ended, and other packets only push its last pictures out.
	flushing bool
	// stopped is why it ended before the video does.
	stopped error
	// floor is below its stamps, and not below any of the runs before.
	floor int64
	// The counts are of ffmpeg's complaints when it began, and when the last
	// picture of the runs before came out. Those between may be about either.
	countAtStart, countAtFloor int
}

// errMissed is the failure of a feeder to deliver a frame, which a plain decoder then tries.
var errMissed = errors.New("the running decoder missed the frame")

// errUpset is that of one that complained after a seek, so that its pictures are in doubt.
var errUpset = fmt.Errorf("%w, after a complaint", errMissed)

func startFeeder(t track, o output, p *packets) (*feeder, error) {
	// Each thread holds a picture back, which a seek has to push out.
	const mostThreads, queued = 8, 256
	f := &feeder{packets: p, input: make(chan []byte, queued), threads: min(runtime.NumCPU()+1, mostThreads), last: label{stamp: -1}}
	// This muxer takes planes from where they were decoded. The raw one copies them first.
	muxer := "rawvideo"
	if o.isPlanes() {
		muxer, f.framed = "yuv4mpegpipe", true
	}
	args := slices.Concat([]string{"-nostdin", "-nostats", "-loglevel", "repeat+level+info", "-copyts", "-filter_threads", "1"}, t.options.AsStored(),
		[]string{"-threads", strconv.Itoa(f.threads), "-nofind_stream_info", "-fflags", "+nofillin+noparse", "-protocol_whitelist", "pipe", "-f", "ivf", "-c:v", string(p.codec), "-i", "pipe:0"},
		t.options.Passthrough(), []string{"-vf", "showinfo=checksum=0,select='mod(pts,2)'" + o.filter}, o.arguments(muxer))
	var err error
	f.decoder, err = launch(args, func(ctx context.Context, input io.WriteCloser) {
		defer input.Close()
		for {
			select {
			case data := <-f.input:
				// A failure shows as the end of the log.
				_, _ = input.Write(data)
			case <-ctx.Done():
				return
			}
		}
	})
	if err != nil {
		return nil, err
	}
	f.input <- ivfHeader(p.codec, o)
	return f, nil
}

func ivfHeader(codec annexb.Codec, o output) []byte {
	const version, size, ticksPerSecond = 0, 32, 1000
	header, le := []byte("DKIF"), binary.LittleEndian
	header = append(le.AppendUint16(le.AppendUint16(header, version), size), strings.ToUpper(string(codec))...)
	header = le.AppendUint16(le.AppendUint16(header, uint16(o.Width)), uint16(o.Height))
	return le.AppendUint64(le.AppendUint32(le.AppendUint32(header, ticksPerSecond), 1), 0)
}

// reaches reports whether going on brings a frame no later than starting afresh would.
func (f *feeder) reaches(index int) bool {
	if f.awaited(index) >= 0 {
		return true
	}
	r, key := f.run, f.keyOf[index]
	return r.begun && !r.flushing && r.key <= key && key <= r.next && r.next <= f.of[index]
}

func (f *feeder) awaited(index int) int {
	return slices.IndexFunc(f.inWork, func(p sentPacket) bool { return int(p.frame) == index })
}

// fetch fills pix with a frame. Coming lists the frames that are wanted after it.
func (f *feeder) fetch(ctx context.Context, index int, coming []int, pix []byte) error {
	if !f.reaches(index) {
		if err := f.restart(index, coming); err != nil {
			return err
		}
	}
	err := f.await(ctx, index, coming, pix)
	if err != errUpset || f.codec != annexb.HEVC {
		return err
	}
	// From version 7.1 on, ffmpeg rejects a key frame of an open group if a picture of
	// the run before has its order count. The video's first frame clears those out.
	if err := f.drain(ctx, pix); err != nil {
		return err
	}
	if err := f.restart(index, coming); err != nil {
		return err
	}
	return f.await(ctx, index, coming, pix)
}

// drain decodes the first frame, and so all that is in work.
func (f *feeder) drain(ctx context.Context, pix []byte) error {
	if err := f.restart(0, nil); err != nil {
		return err
	}
	return f.await(ctx, 0, nil, pix)
}

func (f *feeder) await(ctx context.Context, index int, coming []int, pix []byte) error {
	// How far a decoder lags is only estimated. One that falls silent is given more.
	const patience = 25 * time.Millisecond
	silence := time.NewTimer(patience)
	defer silence.Stop()
	for more := 0; ; {
		f.feed(index, coming, more)
		if f.run.flushing && f.awaited(index) < 0 {
			return errMissed
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-silence.C:
			more++
		case l, running := <-f.labels:
			if !running {
				f.kill()
				return errMissed
			}
			if arrived, err := f.receive(ctx, l, index, pix); arrived || err != nil {
				return err
			}
		}
		silence.Reset(patience)
	}
}

// feed keeps the decoder busy, with few enough packets that it can soon turn to others.
// Unless more frames are coming, it stops once the frame is sure to come out.
func (f *feeder) feed(index int, coming []int, more int) {
	ahead := 4
	if f.tentative {
		ahead = 1
	}
	lag := f.threads - 1 + f.reordered + more
	for f.sent-f.heard < lag+ahead && len(f.input) < cap(f.input) {
		if i := f.awaited(index); i >= 0 && len(coming) == 0 && f.sent-f.inWork[i].count >= lag {
			return
		}
		err := io.EOF
		if int(f.run.next) < len(f.list) {
			err = f.send(index, coming, false)
		}
		if err != nil && !f.flush(err) {
			return
		}
	}
}

// flush ends a run that has no packet left, with those from the start of the video.
func (f *feeder) flush(cause error) bool {
	if !f.run.flushing && cause != io.EOF {
		f.run.stopped = cause
	}
	f.run.flushing = true
	f.begin(0)
	return f.send(0, nil, true) == nil
}

func (f *feeder) begin(key int32) {
	f.run.next, f.run.base = key, f.top-int64(f.lowestRank(key))
}

func (f *feeder) abandon() {
	f.run.begun = false
	for i := range f.inWork {
		f.inWork[i].frame = noFrame
	}
}

func (f *feeder) restart(index int, coming []int) error {
	f.abandon()
	f.run = feedRun{key: f.keyOf[index], floor: 2*f.top - 1, countAtStart: f.last.complaints, countAtFloor: f.last.complaints}
	f.begin(f.run.key)
	if len(f.input) == cap(f.input) {
		f.kill()
		return errMissed
	}
	if err := f.send(index, coming, true); err != nil {
		f.run.stopped = err
		return fmt.Errorf("%w: %w", errMissed, err)
	}
	f.run.begun = true
	return nil
}

// send passes on the run's next packet, unless nothing depends on it.
func (f *feeder) send(index int, coming []int, restart bool) error {
	const headerSize = 12
	each := f.list[f.run.next]
	data, isDisposable, err := f.appendPacket(make([]byte, headerSize), f.run.next, restart)
	if err != nil {
		return err
	}
	f.run.next++
	place := f.run.base + int64(each.rank)
	sent := sentPacket{stamp: 2 * place, count: f.sent + 1, frame: noFrame}
	if !f.run.flushing && isWanted(int(each.frame), index, coming) {
		sent.stamp, sent.frame = sent.stamp+1, each.frame
	} else if isDisposable {
		return nil
	}
	binary.LittleEndian.PutUint32(data, uint32(len(data)-headerSize))
	binary.LittleEndian.PutUint64(data[4:], uint64(sent.stamp))
	f.input <- data
	f.sent, f.top, f.inWork = sent.count, max(f.top, place+1), append(f.inWork, sent)
	return nil
}

// isWanted takes the frames beyond those known to be coming for wanted, since one that
// is not delivered can be had only by decoding its group again.
func isWanted(frame, index int, coming []int) bool {
	at, listed := slices.BinarySearch(coming, frame)
	return frame == index || frame > index && (listed || at == len(coming))
}

// receive takes the picture that a label announces, and reports whether it is the frame's.
func (f *feeder) receive(ctx context.Context, l label, index int, pix []byte) (arrived bool, err error) {
	i := slices.IndexFunc(f.inWork, func(p sentPacket) bool { return p.stamp == l.stamp })
	if i < 0 || l.stamp <= f.last.stamp {
		// Its stamps can no longer be relied on.
		f.kill()
		return false, errMissed
	}
	sent, awaited := f.inWork[i], f.awaited(index)
	skipped := awaited >= 0 && f.inWork[awaited].stamp < l.stamp
	if l.stamp <= f.run.floor {
		f.run.countAtFloor = l.complaints
	}
	f.last, f.heard = l, max(f.heard, sent.count)
	f.inWork = slices.DeleteFunc(f.inWork, func(p sentPacket) bool { return p.stamp <= l.stamp })
	if l.stamp%2 == 1 {
		if err := f.readPicture(ctx, pix); err != nil {
			return false, err
		}
	}
	switch {
	case l.complaints > f.run.countAtStart && f.run.key != 0:
		f.abandon()
		return false, errUpset
	case skipped:
		return false, errMissed
	}
	return int(sent.frame) == index, nil
}

// readPicture outlasts a cancellation, since half a picture would put the pipe out of step.
func (f *feeder) readPicture(ctx context.Context, pix []byte) error {
	const grace = time.Second
	done := make(chan struct{})
	defer close(done)
	defer context.AfterFunc(ctx, func() {
		select {
		case <-done:
		case <-time.After(grace):
			f.kill()
		}
	})()
	if !f.skipFraming() {
		f.kill()
		return errMissed
	}
	if _, err := io.ReadFull(f.pictures, pix); err != nil {
		f.kill()
		return errMissed
	}
	return nil
}

func (f *feeder) skipFraming() (isSound bool) {
	const marker = "FRAME\n"
	var text [len(marker)]byte
	for f.framed && !f.introduced {
		if _, err := io.ReadFull(f.pictures, text[:1]); err != nil {
			return false
		}
		f.introduced = text[0] == '\n'
	}
	if f.framed {
		_, _ = io.ReadFull(f.pictures, text[:])
	}
	return !f.framed || string(text[:]) == marker
}

// complaint returns what was wrong with a run from the start of the video.
func (f *feeder) complaint() string {
	switch {
	case f.run.key != 0:
	case errors.Is(f.run.stopped, annexb.ErrMalformed):
		return f.run.stopped.Error()
	case f.last.complaints > f.run.countAtFloor:
		return f.last.complaint
	}
	return ""
}
