package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/widepipe"
	"example.org/jlx/internal/format/ffmpeg"
)

// An mp4Sink pipes pictures to ffmpeg, which writes the temporary file.
type mp4Sink struct {
	ctx       context.Context
	path      string
	file      *atomicfile.File
	ffmpeg    *exec.Cmd
	pipe      io.WriteCloser
	complaint firstBytes
}

func (j *Job) openMP4(ctx context.Context, p *plan, file *atomicfile.File) (sink, error) {
	s := &mp4Sink{ctx: ctx, path: j.Target.Path, file: file}
	l := evenSides(p.layout)
	codec := chooseMP4Codec(ffmpeg.Encoders(ctx), l)
	if codec.drawback != "" {
		j.drawback = fmt.Sprintf("this ffmpeg has no libx264, so %v is %s", j.Target, codec.drawback)
	}
	if err := s.start(codec.arguments(l, j.Rate, j.threads(), file.Name())); err != nil {
		file.Abort()
		return nil, fmt.Errorf("cannot write %s: %w", s.path, err)
	}
	return s, nil
}

func (s *mp4Sink) start(arguments []string) (err error) {
	if s.ffmpeg, err = ffmpeg.FFmpeg.Command(s.ctx, arguments...); err != nil {
		return err
	}
	s.ffmpeg.Stderr = &s.complaint
	if s.pipe, err = s.ffmpeg.StdinPipe(); err != nil {
		return err
	}
	widepipe.Writer(s.pipe)
	return s.ffmpeg.Start()
}

// arguments asks for what PowerPoint and browsers play, with the colour space
// named so that they show the same greys. Older versions of ffmpeg take the names
// from the options, and newer ones from the pictures.
func (c mp4Codec) arguments(l frame.Layout, rate frame.Rate, threads int, path string) []string {
	pixel := "gray"
	if l.Pixel == frame.RGB {
		pixel = "rgb24"
	}
	return slices.Concat([]string{
		"-v", "error", "-xerror", "-y",
		"-f", "rawvideo", "-pixel_format", pixel, "-video_size", fmt.Sprintf("%dx%d", l.Width, l.Height),
		"-framerate", strconv.FormatFloat(float64(rate), 'f', -1, 64), "-i", "pipe:0",
		"-vf", "scale=in_range=full:out_range=limited:out_color_matrix=bt709:flags=accurate_rnd+bicubic,format=yuv420p," +
			"setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1",
		"-color_range", "tv", "-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
		"-c:v", c.encoder, "-threads", strconv.Itoa(threads),
	}, c.options, []string{"-metadata", "comment=" + ffmpeg.ClipComment, "-movflags", "+faststart+write_colr", "-f", "mp4", ffmpeg.File(path)})
}

// evenSides is the size that yuv420p needs.
func evenSides(l frame.Layout) frame.Layout {
	l.Width, l.Height = l.Width+l.Width&1, l.Height+l.Height&1
	return l
}

// newEncoder makes up an odd side by repeating the last column or row, which
// neither loses a pixel nor resamples any.
func (s *mp4Sink) newEncoder() encoder {
	var padded []byte
	return func(_ int, picture *frame.Frame) ([]byte, error) {
		even := evenSides(picture.Layout)
		if even == picture.Layout {
			return picture.Pix, nil
		}
		padded = padded[:0]
		for y := range even.Height {
			row := picture.Row(min(y, picture.Height-1))
			padded = append(append(padded, row...), row[2*len(row)-even.Stride():]...)
		}
		return padded, nil
	}
}

func (s *mp4Sink) write(data []byte) error {
	if _, err := s.pipe.Write(data); err != nil {
		return s.wait(errors.New("it stopped reading"))
	}
	return nil
}

func (s *mp4Sink) finish() error {
	if err := s.wait(nil); err != nil {
		return err
	}
	return s.file.Commit()
}

// wait lets ffmpeg end. Some versions report a full disk but exit with status
// 0, so any complaint is a failure.
func (s *mp4Sink) wait(failure error) error {
	_ = s.pipe.Close()
	if err := s.ffmpeg.Wait(); err != nil {
		failure = err
	}
	if line, _, _ := strings.Cut(strings.TrimSpace(string(s.complaint)), "\n"); line != "" {
		failure = errors.New(strings.ReplaceAll(line, ffmpeg.File(s.file.Name()), s.path))
	}
	if stat, err := s.file.Stat(); failure == nil && (err != nil || stat.Size() == 0) {
		failure = errors.New("it wrote nothing")
	}
	if failure == nil || s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	return fmt.Errorf("ffmpeg failed to write %s: %w; check that the disk has room and that ffmpeg has libx264, or export a GIF or PNG files", s.path, failure)
}

func (s *mp4Sink) abort() {
	if s.ffmpeg.ProcessState == nil {
		_ = s.ffmpeg.Process.Kill()
		_ = s.ffmpeg.Wait()
	}
	s.file.Abort()
}

// firstBytes keeps the start of what is written to it.
type firstBytes []byte

func (b *firstBytes) Write(p []byte) (int, error) {
	const limit = 500
	*b = append(*b, p[:min(len(p), limit-len(*b))]...)
	return len(p), nil
}
