package container_test

import (
	"bytes"
	"slices"
	"testing"

	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func TestPackedTenBitCodesBecomeLinear(t *testing.T) {
	r := sized(scene(10, frame.Grey), 4, 1, 1)
	r.Paint = func(_ int, f *frame.Frame) { copy(f.Pix16(), []uint16{214, 149, 220, 155}) }
	f := read(t, open(t, save(t, Cine{Recording: r, Packed: 10})), 0)
	if f.Bits != 12 || !slices.Equal(f.Pix16(), []uint16{223, 144, 232, 150}) {
		t.Errorf("got %v at %d bits", f.Pix16(), f.Bits)
	}
}

func TestCineIsFlippedAndTurnedAsItsHeaderAsks(t *testing.T) {
	r := sized(scene(12, frame.BayerGBRG), 8, 4, 1)
	// Each case says where the sensor's pixel (2, 1), a red one, comes to be.
	for name, c := range map[string]struct {
		cine Cine
		x, y int
	}{
		"as it is":          {Cine{}, 2, 1},
		"mirrored":          {Cine{FlipH: true}, 5, 1},
		"upside down":       {Cine{FlipV: true}, 2, 2},
		"anticlockwise":     {Cine{Rotate: 90}, 1, 5},
		"clockwise":         {Cine{Rotate: -90}, 2, 2},
		"half a turn":       {Cine{Rotate: 180}, 5, 2},
		"mirrored and then": {Cine{FlipH: true, Rotate: -90}, 2, 5},
	} {
		for _, c.cine.Packed = range []int{0, 12} {
			c.cine.Recording = r
			f := read(t, open(t, save(t, c.cine)), 0)
			if f.Sample(c.x, c.y, 0) != r.Picture(0).Sample(2, 1, 0) || f.Pixel != frame.Bayer(c.x, c.y) || (f.Width == 4) != (c.cine.Rotate%180 != 0) {
				t.Errorf("%s, packed %d: a wrong picture of %v", name, c.cine.Packed, f.Layout)
			}
		}
	}
	wantAsFFmpeg(t, open(t, save(t, Cine{Recording: scene(8, frame.Grey), FlipV: true})), "gray")
}

func TestCineGivesItsNumbersExposureAndBalance(t *testing.T) {
	r := scene(8, frame.BayerGBRG)
	r.Stamp = func(i int) float64 { return float64(i-3) / 1000 }
	info := open(t, save(t, Cine{Recording: r, First: -3, Exposure: 1250 * frame.Nanosecond, RedGain: 1.5, BlueGain: 2})).Info()
	equal(t, "first frame", info.Number(0), -3)
	near(t, "first time", seconds(info, 0), -0.003, 1e-9)
	equal(t, "exposure", info.Timeline.Exposure(2), 1250*frame.Nanosecond)
	equal(t, "gains", [2]float64{info.RedGain, info.BlueGain}, [2]float64{1.5, 2})
	equal(t, "trigger", field(info, "Trigger time"), "2023-11-14 22:13:20.000000 UTC")
}

func TestCineWithoutStampsUsesTheRateOfSavedFrames(t *testing.T) {
	info := open(t, save(t, Cine{Recording: scene(8, frame.Grey), First: -2, Decimation: 10, Unstamped: true})).Info()
	equal(t, "rates", [2]frame.Rate{info.Rate, info.HeaderRate}, [2]frame.Rate{100, 1000})
	near(t, "first time", seconds(info, 0), -0.02, 0)
}

func TestWrongLengthOfAnUnneededBlockGivesAWarning(t *testing.T) {
	r := scene(8, frame.Grey)
	const stamps = CineSetup + 10412
	for _, block := range []int{stamps, stamps + 8 + 8*5} {
		for _, length := range []int{0, 7, 12, 1 << 31} {
			src := openBytes(t, patched(Cine{Recording: r}, map[int]int{block: length}))
			wantFrames(t, src, r)
			wantWarning(t, src.Info(), "block")
			equal(t, "stamped", src.Info().Stamped, block != stamps)
			near(t, "last time", seconds(src.Info(), 4), 0.004, 1e-9)
		}
	}
}

func TestOneLostCineFrameLeavesTheOthers(t *testing.T) {
	r := scene(8, frame.Grey)
	for lost := range 4 {
		src := openBytes(t, patched(Cine{Recording: r, Unstamped: true}, map[int]int{CineSetup + 10412 + 8*lost: 0}))
		wantError(t, readError(src, lost), frame.ErrDamaged)
		equal(t, "the last frame is whole", bytes.Equal(read(t, src, 4).Pix, r.Picture(4).Pix), true)
	}
}

func TestCineOfVersionZeroHasShortPositions(t *testing.T) {
	r, table := scene(8, frame.Grey), CineSetup+10412
	values := map[int]int{4: 0}
	for i := range r.Frames {
		values[table+4*i] = table + 8*r.Frames + i*(8+r.Size())
	}
	wantFrames(t, openBytes(t, patched(Cine{Recording: r, Unstamped: true}, values)), r)
}

func TestCutCineKeepsTheFramesAfterADamagedStretch(t *testing.T) {
	r := sized(scene(8, frame.Grey), 8, 4, 40)
	data, size := Bytes(Cine{Recording: r}), 8+r.Size()
	frames := data[len(data)-r.Frames*size:]
	clear(frames[19*size : 23*size])
	src := openBytes(t, data[:len(data)-size-size/2])
	equal(t, "frames", src.Info().Frames, 38)
	wantError(t, readError(src, 20), frame.ErrDamaged)
	equal(t, "the last frame is whole", bytes.Equal(read(t, src, 37).Pix, r.Picture(37).Pix), true)
}

func TestCineLevelsAreThoseOfItsSamples(t *testing.T) {
	for name, c := range map[string]struct {
		cine         Cine
		stored, want [2]int
	}{
		"12 bits":          {Cine{Recording: scene(12, frame.Grey)}, [2]int{64, 4064}, [2]int{64, 4064}},
		"codes":            {Cine{Recording: scene(10, frame.Grey), Packed: 10}, [2]int{64, 1014}, [2]int{64, 4064}},
		"of another depth": {cine: Cine{Recording: scene(8, frame.Grey)}, stored: [2]int{64, 4064}},
		"too low":          {cine: Cine{Recording: scene(16, frame.Grey)}, stored: [2]int{64, 4064}},
		"junk":             {cine: Cine{Recording: scene(12, frame.Grey)}, stored: [2]int{-5, 4064}},
	} {
		info := openBytes(t, patched(c.cine, map[int]int{CineSetup + 5732: c.stored[0], CineSetup + 5736: c.stored[1]})).Info()
		equal(t, name, [2]int{int(info.Black), int(info.White)}, c.want)
	}
}

func TestJunkInACineFramesByteCountIsPassedOver(t *testing.T) {
	r := scene(8, frame.Grey)
	for _, junk := range []int{0xe4<<24 | r.Size(), 0, 7} {
		values := map[int]int{}
		for i := range r.Frames {
			values[CineSetup+10412+8*r.Frames+i*(8+r.Size())+4] = junk
		}
		src := openBytes(t, patched(Cine{Recording: r, Unstamped: true}, values))
		wantFrames(t, src, r)
		wantNoWarning(t, src.Info())
	}
}

func TestSignalsInACineAreToldOf(t *testing.T) {
	const exposures = CineSetup + 10412 + 8 + 8*5
	file := Cine{Recording: scene(8, frame.Grey), Exposure: frame.Microsecond}
	wantWarning(t, openBytes(t, patched(file, map[int]int{exposures + 4: 1006})).Info(), "left out: the analogue signals")
	file.Exposure = 0
	wantNoWarning(t, openBytes(t, patched(file, map[int]int{exposures + 4: 1004})).Info())
}
