package diskcache

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
)

// A Store is the kept frames of one open recording. It is safe for concurrent use.
type Store struct {
	cache  *Cache
	source frame.Source
	// planar is nil, or the source. Its planes are then what is kept.
	planar outlook.Planar
	layout frame.Layout
	codec  *codec.Codec

	// attached is closed once dir and files are set. Files is nil if nothing can be kept.
	attached chan struct{}
	dir      string
	files    *files
	kept     []atomic.Bool
	// stopped says that no more frames are to be kept, and discarded that those kept were removed.
	stopped, discarded atomic.Bool

	ctx    context.Context
	cancel context.CancelFunc
	// writers has a token for each frame that is being written.
	writers chan struct{}
	working sync.WaitGroup
	// draining is held by whoever collects all the tokens.
	draining sync.Mutex
}

// An Opening is a recording that was just opened.
type Opening struct {
	Source frame.Source
	// Reading is the options that its frames depend on, and Began a time before it was opened.
	Reading string
	Began   time.Time
	// Pace holds back the writing while a person waits.
	Pace pace.Keeper
}

// Open returns the store of a recording, or nil if its frames are not worth keeping.
// Close it before the source.
func (c *Cache) Open(o Opening) *Store {
	// A folder of many files is looked at meanwhile.
	const patience = 50 * time.Millisecond
	if !c.Exists() || !isDear(o.Source) {
		return nil
	}
	s := c.attach(o)
	if s != nil {
		select {
		case <-s.attached:
		case <-time.After(patience):
		}
	}
	return s
}

func (c *Cache) attach(o Opening) *Store {
	const mostWriters = 8
	info := o.Source.Info()
	s := &Store{cache: c, source: o.Source, layout: info.Layout, attached: make(chan struct{}), kept: make([]atomic.Bool, info.Frames),
		writers: make(chan struct{}, max(1, min(runtime.NumCPU()-1, mostWriters)))}
	if planar, ok := o.Source.(outlook.Planar); ok {
		s.planar, s.layout = planar, planar.Planes()
	}
	var err error
	if s.codec, err = codec.New(codec.Fast, s.layout, 0); err != nil {
		return nil
	}
	s.ctx, s.cancel = context.WithCancel(pace.With(context.Background(), o.Pace))
	s.working.Go(func() { s.findFrames(o) })
	return s
}

func (s *Store) findFrames(o Opening) {
	defer s.cache.changed()
	defer close(s.attached)
	s.files = surveyFiles(s.ctx, s.source.Info(), o.Began)
	if s.files == nil {
		s.stopped.Store(true)
		return
	}
	s.dir = filepath.Join(s.cache.dir, s.files.key(s.source.Info(), o.Reading))
	s.cache.mu.Lock()
	s.cache.open = append(s.cache.open, s)
	s.cache.mu.Unlock()
	// This marks it as used, if it exists.
	_ = os.Chtimes(s.dir, time.Time{}, time.Now())
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if index, err := strconv.Atoi(entry.Name()); err == nil && index >= 0 && index < len(s.kept) {
			s.kept[index].Store(true)
		}
	}
}

// Close waits for the frames that are being written.
func (s *Store) Close() {
	s.cancel()
	s.working.Wait()
	s.cache.mu.Lock()
	defer s.cache.mu.Unlock()
	s.cache.open = slices.DeleteFunc(s.cache.open, func(other *Store) bool { return other == s })
}

func (s *Store) has(index int) bool { return s.kept[index].Load() && !s.cache.off.Load() }

// Kept returns the runs of frames that it has, in order.
func (s *Store) Kept() (runs []frame.Range) {
	for index := range s.kept {
		switch last := len(runs) - 1; {
		case !s.has(index):
		case last >= 0 && runs[last].Last == index-1:
			runs[last].Last = index
		default:
			runs = append(runs, frame.Range{First: index, Last: index})
		}
	}
	return runs
}

// forget serves and keeps no more frames.
func (s *Store) forget() {
	s.stopped.Store(true)
	s.awaitWriters()
	for i := range s.kept {
		s.kept[i].Store(false)
	}
	s.cache.changed()
}

func (s *Store) awaitWriters() {
	s.draining.Lock()
	defer s.draining.Unlock()
	for range cap(s.writers) {
		s.writers <- struct{}{}
	}
	for range cap(s.writers) {
		<-s.writers
	}
}

func (s *Store) path(index int) string { return filepath.Join(s.dir, strconv.Itoa(index)) }

// A file is a block, and then a checksum that also says whose frame it is.
const checksumSize = 4

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (s *Store) checksum(index int, block []byte) uint32 {
	owner := crc32.Checksum(fmt.Append(nil, filepath.Base(s.dir), index), castagnoli)
	return crc32.Update(owner, castagnoli, block)
}

// load reports whether it has filled f, which has the store's layout.
func (s *Store) load(ctx context.Context, index int, f *frame.Frame) bool {
	if !s.has(index) {
		return false
	}
	if !s.files.areUnchanged(index) {
		s.kept[index].Store(false)
		return false
	}
	buffer := spare.Bytes(s.codec.MaxBlockSize() + checksumSize + codec.Padding)
	defer spare.Return(buffer)
	if block, isSound := s.read(index, buffer.Pix); isSound {
		jobs := []codec.Job{{Block: block, Pix: f.Pix}}
		s.codec.Decode(ctx, jobs)
		if jobs[0].Err == nil || ctx.Err() != nil {
			return jobs[0].Err == nil
		}
	}
	s.kept[index].Store(false)
	_ = os.Remove(s.path(index))
	s.cache.changed()
	return false
}

func (s *Store) read(index int, buffer []byte) (block []byte, isSound bool) {
	file, err := os.Open(s.path(index))
	if err != nil {
		return nil, false
	}
	defer file.Close()
	size, _ := io.ReadFull(file, buffer)
	if size < checksumSize {
		return nil, false
	}
	block = buffer[:size-checksumSize]
	return block, binary.LittleEndian.Uint32(buffer[len(block):]) == s.checksum(index, block)
}

func (s *Store) isAttached() bool {
	select {
	case <-s.attached:
		return true
	default:
		return false
	}
}

func (s *Store) wants(index int) bool {
	return s.isAttached() && !s.stopped.Load() && !s.cache.off.Load() && !s.kept[index].Load()
}

// keep writes a copy of f in the background, once a writer is free.
func (s *Store) keep(ctx context.Context, index int, f *frame.Frame) {
	if video, ok := s.source.(interface{ Concealed() string }); ok && video.Concealed() != "" {
		// Served from here, its made-up pixels would draw no warning.
		s.discard()
	}
	if !s.wants(index) {
		return
	}
	select {
	case s.writers <- struct{}{}:
	case <-ctx.Done():
		return
	}
	own := spare.Frame(f.Layout)
	copy(own.Pix, f.Pix)
	s.working.Go(func() {
		defer func() { <-s.writers }()
		defer spare.Return(own)
		if !s.write(index, own) {
			s.stopped.Store(true)
		}
	})
}

func (s *Store) discard() {
	if !s.isAttached() || s.files == nil || s.discarded.Swap(true) {
		return
	}
	s.forget()
	_ = os.RemoveAll(s.dir)
}

// write reports whether there is any point in going on. A file that is left half
// written, or that another window writes at once, is told by its checksum.
func (s *Store) write(index int, f *frame.Frame) bool {
	if s.stopped.Load() || !s.files.areUnchanged(index) || os.MkdirAll(s.dir, 0o700) != nil {
		return false
	}
	if _, err := os.Stat(s.path(index)); err != nil {
		buffer := spare.Bytes(s.codec.MaxBlockSize() + checksumSize + codec.Padding)
		defer spare.Return(buffer)
		block, err := s.codec.Encode(s.ctx, buffer.Pix[:0], f.Pix, nil)
		if err != nil || !s.cache.reserve(int64(len(block)+checksumSize)) {
			return false
		}
		if err := os.WriteFile(s.path(index), binary.LittleEndian.AppendUint32(block, s.checksum(index, block)), 0o600); err != nil {
			_ = os.Remove(s.path(index))
			return false
		}
	}
	s.kept[index].Store(true)
	s.cache.changed()
	return true
}

// Fill keeps the frames that are still missing, as far as there is room. It obeys the context's pace.
func (s *Store) Fill(ctx context.Context) {
	const foreseen = 32
	select {
	case <-s.attached:
	case <-ctx.Done():
		return
	}
	defer s.awaitWriters()
	s.awaitWriters()
	o, batch := outlook.Outlook{Idle: true}, []frame.Request{{Frame: frame.New(s.layout)}}
	reading := outlook.With(ctx, &o)
	for index := range s.kept {
		if s.wants(index) && cmp.Or(pace.Yield(ctx), pace.Yield(s.ctx)) == nil {
			o.Next = o.Next[:0]
			for next := index + 1; next < min(index+foreseen, len(s.kept)); next++ {
				if s.wants(next) {
					o.Next = append(o.Next, next)
				}
			}
			batch[0].Index, batch[0].Err = index, nil
			s.fetch(reading, batch)
		}
	}
}
