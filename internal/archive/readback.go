package archive

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/jlx1"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// A fingerprint sums up a run of frames.
type fingerprint struct{ samples, stamps uint32 }

// add takes the checksum of a frame's samples, and its stamp.
func (p *fingerprint) add(sum uint32, s jlx2.Stamp) {
	b := make([]byte, 0, 24)
	p.samples = crc32.Update(p.samples, crc32.IEEETable, binary.LittleEndian.AppendUint32(b, sum))
	for _, v := range [...]int64{int64(s.Number), int64(s.Time), int64(s.Exposure)} {
		b = binary.LittleEndian.AppendUint64(b, uint64(v))
	}
	p.stamps = crc32.Update(p.stamps, crc32.IEEETable, b)
}

// readBack verifies a finished file, as the disk has it, against what was put in.
func (c *conversion) readBack(ctx context.Context, s *scheduler.Scheduler, file *atomicfile.File) error {
	if err := file.Sync(); err != nil {
		return fmt.Errorf("%w; free some space or choose another place", errors.Unwrap(err))
	}
	dropCache(file.File)
	err := c.compare(ctx, s, file)
	if err != nil && ctx.Err() == nil {
		advice := "keep the original, and check the disk"
		if _, isArchive := c.Source.(*jlx2.Reader); isArchive {
			advice = "jlx verify checks the input, and jlx recover saves its frames"
		}
		return fmt.Errorf("it failed its check: %w; %s", err, advice)
	}
	return err
}

func (c *conversion) compare(ctx context.Context, s *scheduler.Scheduler, file io.ReaderAt) (err error) {
	f, isJLX1 := blockfile.File{ReaderAt: file, Size: c.out.size}, c.codec() == codec.JLX
	var src frame.Source
	if isJLX1 {
		src, err = jlx1.Open(ctx, f)
	} else {
		src, err = jlx2.Open(ctx, f)
	}
	if err != nil {
		return err
	}
	src.Info().Name = "the new file"
	var read fingerprint
	v := verification{
		source: src, progress: c.Progress, hashed: c.hashed(),
		damaged: func(_ int, err error) error { return err },
		summed:  func(index int, sum uint32) { read.add(sum, jlx2.StampOf(src.Info().Timeline, index)) },
	}
	report, err := v.run(ctx, s)
	switch {
	case err != nil:
		return err
	case len(report.Faults) > 0:
		return errors.New(report.Faults[0])
	case report.Frames != c.frames || read.samples != c.written.samples || !isJLX1 && read.stamps != c.written.stamps:
		return errors.New("the frames read back differ from those written")
	}
	return nil
}
