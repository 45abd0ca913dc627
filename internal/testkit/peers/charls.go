//go:build peers

package peers

/*
#cgo LDFLAGS: -lcharls
#include <charls/charls.h>

static int encode(charls_frame_info info, const void *pix, size_t size, void *dst, size_t *length) {
	charls_jpegls_encoder *e = charls_jpegls_encoder_create();
	int err = charls_jpegls_encoder_set_frame_info(e, &info);
	if (!err && info.component_count > 1) err = charls_jpegls_encoder_set_interleave_mode(e, CHARLS_INTERLEAVE_MODE_SAMPLE);
	if (!err) err = charls_jpegls_encoder_set_destination_buffer(e, dst, *length);
	if (!err) err = charls_jpegls_encoder_encode_from_buffer(e, pix, size, 0);
	if (!err) err = charls_jpegls_encoder_get_bytes_written(e, length);
	charls_jpegls_encoder_destroy(e);
	return err;
}

static int decode(const void *block, size_t length, void *pix, size_t size) {
	charls_jpegls_decoder *d = charls_jpegls_decoder_create();
	int err = charls_jpegls_decoder_set_source_buffer(d, block, length);
	if (!err) err = charls_jpegls_decoder_read_header(d);
	if (!err) err = charls_jpegls_decoder_decode_to_buffer(d, pix, size, 0);
	charls_jpegls_decoder_destroy(d);
	return err;
}

static const char *message(int err) { return charls_get_error_message(err); }
*/
import "C"

import (
	"fmt"

	"example.org/jlx/frame"
)

// EncodeCharLS returns f as lossless JPEG-LS with the default parameters. No
// sample may exceed the depth that f states.
func EncodeCharLS(dst []byte, f *frame.Frame) ([]byte, error) {
	info := C.charls_frame_info{
		width: C.uint32_t(f.Width), height: C.uint32_t(f.Height),
		bits_per_sample: C.int32_t(f.Bits), component_count: C.int32_t(f.Channels()),
	}
	dst = room(dst, f)
	length := C.size_t(len(dst))
	if code := C.encode(info, address(f.Pix), C.size_t(len(f.Pix)), address(dst), &length); code != 0 {
		return nil, charLSError(code)
	}
	return dst[:length], nil
}

// DecodeCharLS fills f from a block of EncodeCharLS.
func DecodeCharLS(f *frame.Frame, block []byte) error {
	if code := C.decode(address(block), C.size_t(len(block)), address(f.Pix), C.size_t(len(f.Pix))); code != 0 {
		return charLSError(code)
	}
	return nil
}

func charLSError(code C.int) error { return fmt.Errorf("CharLS: %s", C.GoString(C.message(code))) }
