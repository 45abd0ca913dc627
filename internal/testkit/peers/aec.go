//go:build peers

package peers

/*
#cgo LDFLAGS: -laec
#include <libaec.h>

// Blocks of 32 samples, a reference every 128 blocks and the unit-delay
// predictor are what GRIB2 uses.
static int code(int encode, unsigned bits, const void *in, size_t size, void *out, size_t *length) {
	struct aec_stream s = {
		.next_in = in, .avail_in = size, .next_out = out, .avail_out = *length,
		.bits_per_sample = bits, .block_size = 32, .rsi = 128, .flags = AEC_DATA_PREPROCESS,
	};
	int err = encode ? aec_buffer_encode(&s) : aec_buffer_decode(&s);
	*length = s.total_out;
	return err;
}
*/
import "C"

import (
	"fmt"

	"example.org/jlx/frame"
)

// EncodeAEC returns the samples of f, as one series, coded by libaec. No
// sample may exceed the depth that f states.
func EncodeAEC(dst []byte, f *frame.Frame) ([]byte, error) {
	dst = room(dst, f)
	length := C.size_t(len(dst))
	if code := C.code(1, C.uint(f.Bits), address(f.Pix), C.size_t(len(f.Pix)), address(dst), &length); code != C.AEC_OK {
		return nil, fmt.Errorf("libaec cannot encode: error %d", code)
	}
	return dst[:length], nil
}

// DecodeAEC fills f from a block of EncodeAEC.
func DecodeAEC(f *frame.Frame, block []byte) error {
	length := C.size_t(len(f.Pix))
	code := C.code(0, C.uint(f.Bits), address(block), C.size_t(len(block)), address(f.Pix), &length)
	if code != C.AEC_OK || int(length) != len(f.Pix) {
		return fmt.Errorf("libaec decoded %d of %d bytes: error %d", length, len(f.Pix), code)
	}
	return nil
}
