package reference

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cli"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// jlx runs the real program.
func jlx(t *testing.T, stdin []byte, args ...string) {
	t.Helper()
	fixture.Watchdog(t)
	var out bytes.Buffer
	if status := cli.Run(t.Context(), args, bytes.NewReader(stdin), &out, &out); status != 0 {
		t.Fatalf("jlx %s: status %d: %s", strings.Join(args, " "), status, &out)
	}
}

// must is for the steps that a test cannot go on without.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// eachCodec runs test for each codec that holds samples of the given depth.
func eachCodec(t *testing.T, name string, bits int, test func(t *testing.T, codec string)) {
	for _, codec := range slices.Sorted(maps.Keys(codecs)) {
		if codec != "lx2" || bits <= 8 {
			t.Run(name+"/"+codec, func(t *testing.T) { test(t, codec) })
		}
	}
}

func convert(t *testing.T, in string, flags ...string) (archive []byte) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out.jlx")
	jlx(t, nil, append([]string{"convert", in, out}, flags...)...)
	return must(os.ReadFile(out))
}

func openSource(t *testing.T, path string) frame.Source {
	src := must(container.Open(path))
	t.Cleanup(func() { src.Close() })
	return src
}

func samplesOf(f *frame.Frame) []uint16 {
	if f.Bits > 8 {
		return f.Pix16()
	}
	samples := make([]uint16, len(f.Pix))
	for i, b := range f.Pix {
		samples[i] = uint16(b)
	}
	return samples
}

// checkArchive opens an archive in both ways, and compares it with the recording that it should hold.
func checkArchive(t *testing.T, archive []byte, want frame.Source) *Recording {
	t.Helper()
	rec, indexed := must(Walk(archive)), must(ReadIndex(archive))
	if !reflect.DeepEqual(rec.Description, indexed.Description) || !reflect.DeepEqual(rec.Frames, indexed.Frames) {
		t.Error("the index and the walk disagree")
	}
	info := want.Info()
	checkFacts(t, rec, info)
	for i, f := range rec.Frames {
		time, known := info.Time(i)
		if f.Index != i || f.Number != int64(info.Number(i)) || known != rec.TimesKnown ||
			known && f.Time != int64(time) || f.Exposure != int64(info.Timeline.Exposure(i)) {
			t.Fatalf("frame %d has index %d, number %d, time %d and exposure %d; want number %d, time %d and exposure %d",
				i, f.Index, f.Number, f.Time, f.Exposure, info.Number(i), time, info.Timeline.Exposure(i))
		}
		if got, err := rec.Picture(i); err != nil || !slices.Equal(got, samplesOf(must(frame.Read(t.Context(), want, i)))) {
			t.Fatalf("frame %d has other samples; error: %v", i, err)
		}
	}
	return rec
}

func checkFacts(t *testing.T, rec *Recording, info *frame.Info) {
	t.Helper()
	got := frame.Info{
		Layout: layout(rec.Width, rec.Height, rec.Bits, frame.Pixel(rec.Pixel)), Frames: len(rec.Frames),
		Rate: frame.Rate(rec.Rate), HeaderRate: frame.Rate(rec.HeaderRate), Stamped: rec.Measured, Triggered: rec.Triggered,
		RedGain: rec.RedGain, BlueGain: rec.BlueGain,
		PixelAspect: rec.Aspect, Black: uint16(rec.Black), White: uint16(rec.White), PlaybackRate: rec.Playback,
		Bursts: frame.Bursts{First: frame.Number(rec.BurstFirst), Length: frame.Number(rec.BurstLength)}, Omitted: rec.Omitted, Inexact: rec.Inexact,
	}
	want := *info
	want.Name, want.Format, want.Codec, want.Timeline = "", "", "", nil
	want.Metadata, want.Warnings, want.Files, want.StoredBytes = nil, nil, nil, 0
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("the facts are\n%#v, want\n%#v", got, want)
	}
	for _, field := range info.Metadata {
		if !slices.Contains(rec.Metadata, Item(field)) {
			t.Errorf("the metadata lacks %v", field)
		}
	}
}

// checkConversion converts a camera's file, and expects its frames and its bytes back.
func checkConversion(t *testing.T, in, codec string) {
	t.Helper()
	src := openSource(t, in)
	rec := checkArchive(t, convert(t, in, "--codec", codec), src)
	if len(rec.Originals) != len(src.Info().Files) {
		t.Fatalf("the originals are %v, want %v", rec.Originals, src.Info().Files)
	}
	for i, got := range must(rec.Restore()) {
		name := rec.Originals[i].Name
		if !bytes.Equal(got, must(os.ReadFile(filepath.Join(filepath.Dir(in), name)))) {
			t.Errorf("%s is restored with other bytes", name)
		}
	}
}

func TestPagesAreEnoughToDecodeEachKindOfPicture(t *testing.T) {
	fixture.SkipUnderRace(t)
	for _, p := range pictures() {
		eachCodec(t, p.name+" "+p.layout.String(), p.layout.Bits, func(t *testing.T, codec string) {
			checkArchive(t, p.record(t, "--codec", codec), p.source())
		})
	}
}

func TestPagesAreEnoughToDecodeStrips(t *testing.T) {
	for _, pixel := range []frame.Pixel{frame.Grey, frame.RGB} {
		for _, segments := range []string{"2", "8", "20", "255"} {
			t.Run(string(pixel)+" in "+segments, func(t *testing.T) {
				p := picture{layout: layout(37, 9, 8, pixel), frames: 2, paint: spiky}
				checkArchive(t, p.record(t, "--codec", "lx2", "--segments", segments), p.source())
			})
		}
	}
}

func TestPagesAreEnoughToRestoreCameraFiles(t *testing.T) {
	fixture.SkipUnderRace(t)
	for name, file := range cameraFiles() {
		eachCodec(t, name, file.Content().Bits, func(t *testing.T, codec string) {
			path := filepath.Join(t.TempDir(), name)
			if pair, ok := file.(camerafile.Photron); ok {
				pair.SavePair(t, path)
			} else {
				camerafile.Save(t, path, file)
			}
			checkConversion(t, path, codec)
		})
	}
}

func TestScriptRestoresDirtyPaddingAndALongTail(t *testing.T) {
	const size = 34 * 10
	file := camerafile.Bytes(camerafile.Cine{Recording: scene(34, 10, 8, frame.Grey), RowPadding: 2})
	for i := len(file) - size; i < len(file); i++ {
		file[i] ^= byte(i)
	}
	file = append(file, bytes.Repeat([]byte("a tail of several chunks "), maxChunk/10)...)
	path := filepath.Join(t.TempDir(), "dirty.cine")
	if err := os.WriteFile(path, file, 0o600); err != nil {
		t.Fatal(err)
	}
	checkConversion(t, path, "fast")
}

func goldenFiles(tb testing.TB) map[string][]byte {
	files := map[string][]byte{}
	for _, path := range must(filepath.Glob(fixture.Root(tb, "internal", "archive", "testdata", "*.jlx"))) {
		if data := must(os.ReadFile(path)); bytes.HasPrefix(data, []byte("JLX2")) {
			files[path] = data
		}
	}
	if len(files) == 0 {
		tb.Fatal("there is no golden file")
	}
	return files
}

func TestPagesAreEnoughToReadGoldenFiles(t *testing.T) {
	for path, data := range goldenFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			rec := checkArchive(t, data, openSource(t, path))
			// Restore compares each original with its SHA-256.
			if _, err := rec.Restore(); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestOneDamagedByteCostsWhatThePageSays(t *testing.T) {
	p := picture{layout: layout(48, 24, 8, frame.Grey), frames: 3, paint: still}
	archive := p.record(t)
	whole := checkArchive(t, archive, p.source())
	if whole.Frames[2].KeyDistance != 2 {
		t.Fatal("the frames are not one group")
	}
	body := func(i int) int { return bytes.Index(archive, whole.Frames[i].block) }
	for name, c := range map[string]struct {
		offset int
		want   []int
	}{
		"signature":          {0, []int{0, 1, 2}},
		"description":        {30, []int{0, 1, 2}},
		"end":                {len(archive) - 1, []int{0, 1, 2}},
		"key frame":          {body(0), nil},
		"other frame":        {body(1), []int{0, 2}},
		"other frame's head": {body(1) - 1, []int{0, 2}},
	} {
		damaged := slices.Clone(archive)
		damaged[c.offset] ^= 0x10
		rec := must(Walk(damaged))
		var intact []int
		for i := range p.frames {
			if got, err := rec.Picture(i); err == nil && slices.Equal(got, must(whole.Picture(i))) {
				intact = append(intact, i)
			}
		}
		if !slices.Equal(intact, c.want) {
			t.Errorf("damage to the %s leaves the frames %v, want %v", name, intact, c.want)
		}
	}
}

func TestPagesAreEnoughToRepairAnArchive(t *testing.T) {
	p := picture{layout: layout(128, 64, 8, frame.Grey), frames: 8, paint: white}
	for percent, stretch := range map[string]int{"1": 600, "10": 6000} {
		archive := p.record(t, "--parity", percent)
		for _, at := range []int{0, 777, len(archive) / 2, len(archive) * 4 / 5} {
			damaged := slices.Clone(archive)
			clear(damaged[at:][:stretch])
			if got, err := Repair(damaged); err != nil || !bytes.Equal(got, archive) {
				t.Errorf("%s%%: %d bytes at %d are not repaired: %v", percent, stretch, at, err)
			}
		}
	}
}

func FuzzFile(f *testing.F) {
	for _, data := range goldenFiles(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if repaired, err := Repair(data); err == nil && len(repaired) != len(data) {
			t.Errorf("%d bytes are repaired to %d", len(data), len(repaired))
		}
		rec, err := ReadIndex(data)
		if walked, walkErr := Walk(data); walkErr == nil {
			rec = walked
		} else if err != nil {
			return
		}
		for _, frame := range rec.Frames {
			if got, err := rec.Picture(frame.Index); err == nil && len(got) != rec.samples() {
				t.Errorf("frame %d has %d samples, want %d", frame.Index, len(got), rec.samples())
			}
		}
		if got, err := rec.Restore(); err == nil && len(got) != len(rec.Originals) {
			t.Errorf("%d originals are restored, want %d", len(got), len(rec.Originals))
		}
	})
}
