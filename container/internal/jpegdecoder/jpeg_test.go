package jpegdecoder

import (
	"bytes"
	"context"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"example.org/jlx/container/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// isTaken fails the test if the file is taken, and the library does not give the same samples.
func isTaken(t *testing.T, level cpu.Level, l frame.Layout, file []byte) bool {
	t.Helper()
	got, want := frame.New(l), frame.New(l)
	if !kernelsFor(level).decode(t.Context(), got, file) {
		return false
	}
	img, err := jpeg.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatalf("%v was taken, but the library says %v", l, err)
	}
	if _, isColour := img.(*image.YCbCr); isColour && l.Pixel == frame.Grey {
		l.Pixel = frame.RGB
		grey := got.Pix
		got, want = frame.New(l), frame.New(l)
		for i := range got.Pix {
			got.Pix[i] = grey[i/3]
		}
	}
	picture.FromImage(want, img)
	if !bytes.Equal(got.Pix, want.Pix) {
		t.Fatalf("%v differs from the library's", l)
	}
	return true
}

// samplings are the factors of each component, as the frame header has them.
var samplings = [][]byte{
	{0x11}, {0x22}, {0x11, 0x11, 0x11}, {0x21, 0x11, 0x11}, {0x12, 0x11, 0x11}, {0x22, 0x11, 0x11}, {0x12, 0x12, 0x12}, {0x22, 0x12, 0x12}, {0x22, 0x21, 0x21},
}

func TestAnyCoefficientsGiveTheLibrarysSamples(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for _, sampling := range samplings {
			for _, r := range []recipe{
				{maxSize: 4, maxStep: 8}, {maxSize: 6, maxStep: 3, interval: 1}, {maxSize: 10, maxStep: 255, interval: 5}, {maxSize: 15, maxStep: 65535},
			} {
				for range 6 {
					r.width, r.height, r.sampling = 1+random.IntN(90), 1+random.IntN(50), sampling
					if !isTaken(t, level, r.layout(), r.file(random)) {
						t.Fatalf("%+v was declined", r)
					}
				}
			}
		}
	})
}

func TestEncodedPicturesGiveTheLibrarysSamples(t *testing.T) {
	grey, colour := image.NewGray(image.Rect(0, 0, 101, 67)), image.NewRGBA(image.Rect(0, 0, 101, 67))
	random := rand.NewChaCha8([32]byte{})
	random.Read(grey.Pix[:len(grey.Pix)/2])
	random.Read(colour.Pix[:len(colour.Pix)/2])
	for pixel, img := range map[frame.Pixel]image.Image{frame.Grey: grey, frame.RGB: colour} {
		for _, quality := range []int{1, 75, 100} {
			var file bytes.Buffer
			jpeg.Encode(&file, img, &jpeg.Options{Quality: quality})
			if !isTaken(t, cpu.Active(), frame.Layout{Width: 101, Height: 67, Bits: 8, Pixel: pixel}, file.Bytes()) {
				t.Errorf("%v at quality %d was declined", pixel, quality)
			}
		}
	}
}

func TestColourIsReadAsGreyOnlyWithoutChroma(t *testing.T) {
	l := frame.Layout{Width: 40, Height: 35, Bits: 8, Pixel: frame.Grey}
	for name, test := range map[string]struct {
		lastBlue uint8
		taken    bool
	}{"neutral": {128, true}, "one tinted corner": {160, false}} {
		img := image.NewYCbCr(image.Rect(0, 0, l.Width, l.Height), image.YCbCrSubsampleRatio444)
		rand.NewChaCha8([32]byte{}).Read(img.Y)
		for i := range img.Cb {
			img.Cb[i], img.Cr[i] = 128, 128
		}
		img.Cb[len(img.Cb)-1] = test.lastBlue
		var file bytes.Buffer
		jpeg.Encode(&file, img, nil)
		if isTaken(t, cpu.Active(), l, file.Bytes()) != test.taken {
			t.Errorf("%s: taken should be %v", name, test.taken)
		}
	}
}

func TestReadersAgreeOnNoiseBetweenGuardPages(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random, sound := rand.New(rand.NewPCG(5, 6)), 0
		for n := range 300 {
			w, dc, ac := &writer{recipe: recipe{maxSize: 1 + n%15}, random: random}, new(table), new(table)
			dc.define(dcClass, w.huffman(dcClass, 0)[1:])
			ac.define(acClass, w.huffman(acClass, 0)[1:])
			data := fixture.Guarded(t, padding+random.IntN(40), n%2 == 0)
			for i := range data {
				data[i] = byte(random.Uint32() & random.Uint32())
			}
			var predictors [2]int32
			got, want := asBlocks(fixture.Guarded(t, 2*4*blockSize, n%2 == 0)), make([]block, 2)
			bit, ok := kernelsFor(level).readMCUs([]slot{{dc, ac, &predictors[0], 1, got}}, data, 0, 0, 2)
			wantBit, wantOK := readMCUs([]slot{{dc, ac, &predictors[1], 1, want}}, data, 0, 0, 2)
			if bit != wantBit || ok != wantOK || ok && !slices.Equal(got, want) {
				t.Fatalf("case %d: bit %d and %v, but plain Go has %d and %v", n, bit, ok, wantBit, wantOK)
			}
			if ok {
				sound++
			}
		}
		if sound == 0 {
			t.Error("no case had sound blocks to compare")
		}
	})
}

func TestDamageIsDeclinedOrReadAsByTheLibrary(t *testing.T) {
	fixture.SkipUnderRace(t)
	random := rand.New(rand.NewPCG(3, 4))
	for i, sampling := range [][]byte{samplings[2], samplings[0], samplings[5]} {
		r := recipe{width: 20, height: 17, sampling: sampling, maxSize: 3, maxStep: 20, interval: i}
		file := r.file(random)
		for at := range file {
			damaged := bytes.Clone(file)
			damaged[at] ^= 1 << random.IntN(8)
			isTaken(t, cpu.Active(), r.layout(), damaged)
			isTaken(t, cpu.Active(), r.layout(), slices.Insert(bytes.Clone(file), at, byte(random.Uint32())))
			if isTaken(t, cpu.Active(), r.layout(), file[:at]) {
				t.Fatalf("%+v was taken though cut at byte %d", r, at)
			}
		}
	}
}

func TestUnusualKindsAreDeclined(t *testing.T) {
	r := recipe{width: 20, height: 17, sampling: samplings[2], maxSize: 3, maxStep: 20, interval: 2}
	file := r.file(rand.New(rand.NewPCG(1, 2)))
	for name, change := range map[string][2]string{
		"progressive":       {"\xff\xc1", "\xff\xc2"},
		"Adobe's RGB":       {"\xff\xd8", "\xff\xd8\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"},
		"a skipped restart": {"\xff\xd1", "\xff\xd2"},
		"a further scan":    {"\xff\xd9", "\xff\xda"},
	} {
		if isTaken(t, cpu.Active(), r.layout(), bytes.Replace(file, []byte(change[0]), []byte(change[1]), 1)) {
			t.Errorf("%s was taken", name)
		}
	}
}

func TestKernelsAgreeWithPlainGoBetweenGuardPages(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random, k := rand.NewChaCha8([32]byte{}), kernelsFor(level)
		for n := 1; n <= 40; n++ {
			noise := func(size int) []byte {
				p := fixture.Guarded(t, size, n%4 < 2)
				random.Read(p)
				return p
			}
			shift := uint(n % 2)
			luma, cb, cr := noise(n), noise((n-1)>>shift+1), noise((n-1)>>shift+1)
			got, want := noise(3*n), noise(3*n)
			k.convert(got, luma, cb, cr, shift)
			convert(want, luma, cb, cr, shift)
			if !bytes.Equal(got, want) {
				t.Fatalf("the colours of %d pixels differ", n)
			}
			blocks, quantiser := asBlocks(noise(4*blockSize*n)), &asBlocks(noise(4 * blockSize))[0]
			got, want = noise(blockSize*n), noise(blockSize*n)
			transform(want, slices.Clone(blocks), quantiser)
			k.transform(got, blocks, quantiser)
			if !bytes.Equal(got, want) || !slices.Equal(blocks, make([]block, n)) {
				t.Fatalf("%d blocks differ, or are not left zero", n)
			}
		}
	})
}

func asBlocks(p []byte) []block {
	return unsafe.Slice((*block)(unsafe.Pointer(&p[0])), len(p)/(4*blockSize))
}

func TestCancellingStopsDecoding(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := recipe{width: 8, height: 8, sampling: samplings[0], maxSize: 3, maxStep: 20}
	if Decode(ctx, frame.New(r.layout()), r.file(rand.New(rand.NewPCG(1, 2)))) {
		t.Error("the picture was decoded")
	}
}

func FuzzDecode(f *testing.F) {
	for i, sampling := range samplings {
		f.Add(recipe{width: 17, height: 9, sampling: sampling, maxSize: 2 + i, maxStep: 20, interval: i % 3}.file(rand.New(rand.NewPCG(1, 2))))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		config, err := jpeg.DecodeConfig(bytes.NewReader(file))
		l := picture.LayoutOf(config)
		if err != nil || l.Validate() != nil || l.Size() > 1<<18 {
			l = frame.Layout{Width: 17, Height: 9, Bits: 8, Pixel: frame.Grey}
		}
		for _, level := range cpu.Supported() {
			isTaken(t, level, l, file)
		}
	})
}
