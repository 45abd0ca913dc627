// Package sensorfile reads what sensors recorded from CSV, LVM, TDMS and WAV files. It
// knows a format by its content.
package sensorfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/sharing"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/sensorfile/internal/csv"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/lvm"
	"example.org/jlx/internal/format/sensorfile/internal/tdms"
	"example.org/jlx/internal/format/sensorfile/internal/text"
	"example.org/jlx/internal/format/sensorfile/internal/wav"
)

var plainText = holdings.Extensions{".txt", ".dat", ".asc", ".prn", ".log"}

// IsNamed reports whether a path ends as only those of sensor files do.
func IsNamed(path string) bool { return holdings.Sensors.Has(path) }

// Mistaken is the error for a sensor file that was opened as a recording.
type Mistaken struct{ Path string }

func (m Mistaken) Error() string {
	return filepath.Base(m.Path) + " is a sensor file, not a recording: jlx signal reads it, and --signal shows it with a recording"
}

// Is reports whether a file is named or begins as a sensor file. Headers and pictures may be
// tables of numbers too, so a table counts only under a name of plain text.
func Is(ctx context.Context, path string) bool {
	const enough, leastRows = 64 << 10, 3
	if IsNamed(path) {
		return true
	}
	f, size, err := open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	in := bufio.NewReader(io.LimitReader(f, enough))
	if head, _ := in.Peek(headSize); tdms.Is(head) || wav.Is(head) || lvm.Is(head) {
		return true
	}
	if !plainText.Has(path) {
		return false
	}
	file, err := Decode(ctx, in, min(size, enough))
	return err == nil && len(slices.DeleteFunc(file.Channels[0].Values, math.IsNaN)) >= leastRows
}

func open(path string) (f *os.File, size int64, err error) {
	stat, err := os.Stat(path)
	if err != nil {
		return nil, 0, err
	}
	if !stat.Mode().IsRegular() {
		return nil, 0, errors.New("it is not a file; choose a CSV, LVM, TDMS or WAV file")
	}
	f, err = sharing.Open(path)
	return f, stat.Size(), err
}

// Read reads a whole file. Its errors name it.
func Read(ctx context.Context, path string, report progress.Func) (sensor.File, error) {
	f, size, err := open(path)
	var file sensor.File
	if err == nil {
		defer f.Close()
		file, err = Decode(ctx, &reporting{Reader: f, size: size, report: report}, size)
	}
	if err != nil {
		return sensor.File{}, fmt.Errorf("cannot read %s: %w", filepath.Base(path), blockfile.Cause(err))
	}
	return file, nil
}

const headSize = 512

// Decode reads a file of a size.
func Decode(ctx context.Context, r io.Reader, size int64) (sensor.File, error) {
	in := bufio.NewReaderSize(cancellable{ctx, r}, int(min(max(size, headSize), 256<<10)))
	head, err := in.Peek(headSize)
	if err != nil && err != io.EOF {
		return sensor.File{}, err
	}
	d := draft.New(size)
	switch {
	case len(head) == 0:
		err = errors.New("it is empty")
	case tdms.Is(head):
		err = tdms.Read(in, size, d)
	case wav.Is(head):
		err = wav.Read(in, size, d)
	default:
		err = readText(in, head, size, d)
	}
	if err != nil {
		return sensor.File{}, err
	}
	return d.Finish()
}

func readText(in io.Reader, head []byte, size int64, d *draft.Draft) error {
	lines, err := text.NewLines(in, head)
	if err != nil {
		return err
	}
	if lvm.Is(lines.Peek()) {
		return lvm.Read(lines, d)
	}
	return csv.Read(lines, size, d)
}

type cancellable struct {
	ctx context.Context
	io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Reader.Read(p)
}

type reporting struct {
	io.Reader
	done, size int64
	report     progress.Func
}

func (r *reporting) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.done += int64(n)
	r.report.Report(progress.Report{Doing: "Reading", Done: int(r.done >> 10), Total: int(r.size >> 10)})
	return n, err
}
