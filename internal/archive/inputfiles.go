package archive

import (
	"context"
	"fmt"
	"hash/crc32"
	"os"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/blockfile"
)

// An inputFile is a file that a conversion reads, as it was at the start.
type inputFile struct {
	path string
	stat os.FileInfo
	// sum is the checksum of the content, as far as that has been read.
	sum uint32
	// snapshot is nil, or the content of a file that this program may save meanwhile.
	snapshot []byte
}

func statInput(path string) (inputFile, error) {
	stat, err := os.Stat(path)
	if err != nil {
		return inputFile{}, fmt.Errorf("%s: %w", path, blockfile.Cause(err))
	}
	// Windows looks up which file this is only at its first comparison, when another may have the path.
	_ = os.SameFile(stat, stat)
	return inputFile{path: path, stat: stat}, nil
}

func (f *inputFile) size() int64 {
	if f.snapshot != nil {
		return int64(len(f.snapshot))
	}
	return f.stat.Size()
}

// looksUnchanged is quick, but misses writes that leave the time of change alone.
func (f *inputFile) looksUnchanged() bool {
	now, err := os.Stat(f.path)
	return err == nil && os.SameFile(now, f.stat) && now.Size() == f.stat.Size() && now.ModTime().Equal(f.stat.ModTime())
}

func changedError(path string) error {
	return fmt.Errorf("%s has changed since it was opened: open and convert it again when nothing is writing to it", path)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// inputFiles reads any number of files, and keeps few of them open. It implements [jlx2.Files].
type inputFiles struct {
	list []inputFile
	// opened has two files, since a frame is fetched before the file ahead of it is finished.
	opened []blockfile.File
	buf    []byte
}

func (in *inputFiles) Fill(buf []byte, file int, offset int64) error {
	f := &in.list[file]
	if f.snapshot != nil {
		copy(buf, f.snapshot[offset:])
		return nil
	}
	opened, err := in.open(f.path)
	if err == nil {
		err = opened.Fill(buf, offset)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f.path, err)
	}
	return nil
}

func (in *inputFiles) Stored(file int, run []byte) {
	in.list[file].sum = crc32.Update(in.list[file].sum, castagnoli, run)
}

func (in *inputFiles) open(path string) (blockfile.File, error) {
	const mostOpen = 2
	if i := slices.IndexFunc(in.opened, func(f blockfile.File) bool { return f.Path == path }); i >= 0 {
		return in.opened[i], nil
	}
	if len(in.opened) == mostOpen {
		in.opened[0].Close()
		in.opened = slices.Delete(in.opened, 0, 1)
	}
	f, err := blockfile.Open(path)
	if err == nil {
		in.opened = append(in.opened, f)
	}
	return f, err
}

func (in *inputFiles) close() {
	for _, f := range in.opened {
		f.Close()
	}
	in.opened = nil
}

// eachSum reads all files afresh, and calls use with the checksum of each.
func (in *inputFiles) eachSum(ctx context.Context, doing string, report progress.Func, use func(*inputFile, uint32) error) error {
	const step, megabyte = 256 << 10, 1 << 20
	in.close()
	in.buf = slices.Grow(in.buf[:0], step)
	var done, total int64
	for i := range in.list {
		total += in.list[i].size()
	}
	for i := range in.list {
		var sum uint32
		for offset, size := int64(0), in.list[i].size(); offset < size; offset += step {
			run := in.buf[:min(step, size-offset)]
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := in.Fill(run, i, offset); err != nil {
				return err
			}
			sum, done = crc32.Update(sum, castagnoli, run), done+int64(len(run))
			report.Report(progress.Report{Doing: doing, Done: int(done / megabyte), Total: int(total/megabyte) + 1, Share: 0.15})
		}
		if err := use(&in.list[i], sum); err != nil {
			return err
		}
	}
	return nil
}
