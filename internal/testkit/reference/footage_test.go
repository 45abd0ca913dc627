//go:build !race

package reference

import (
	"testing"

	"example.org/jlx/internal/testkit/fixture"
)

func TestPagesAreEnoughToRestoreRealFiles(t *testing.T) {
	for _, name := range []string{"cine/bayer_8bit.cine", "cine/p10_grey.cine", "seq/sample_norpix6.seq"} {
		path := fixture.Shared(t, "formats", name)
		eachCodec(t, name, openSource(t, path).Info().Bits, func(t *testing.T, codec string) { checkConversion(t, path, codec) })
	}
}

func TestPagesAreEnoughToDecodeRealFootage(t *testing.T) {
	path := fixture.Shared(t, "footage", "bacteria_droplet_334x390")
	src := openSource(t, path)
	eachCodec(t, "bacteria", src.Info().Bits, func(t *testing.T, codec string) {
		checkArchive(t, convert(t, path, "--codec", codec), src)
	})
}
