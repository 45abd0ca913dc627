package cli

import (
	"context"
	"errors"
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
	"example.org/jlx/internal/format/bare/guess"
)

// withSuggestion makes an error that asks for the size of bare frames say which one makes pictures of the file.
func withSuggestion(ctx context.Context, err error) error {
	unknown, ok := errors.AsType[*bare.UnknownError](err)
	if !ok {
		return err
	}
	s, failure := guess.SuggestFor(ctx, unknown.Path)
	if failure != nil {
		return err
	}
	caveat := s.Caveat(func(p frame.Pixel) string { return string(p) })
	if caveat != "" {
		caveat = " (" + caveat + ")"
	}
	return fmt.Errorf("%w\nIts pictures are smoothest with %s%s", err, flagsOf(s.Spec), caveat)
}

func flagsOf(s bare.Spec) string {
	flags := fmt.Sprintf("--size %dx%d", s.Width, s.Height)
	if s.Packing != bare.Plain {
		flags += " --packing " + string(s.Packing)
	} else {
		flags += fmt.Sprint(" --bits ", s.Bits)
	}
	if s.BigEndian {
		flags += " --byte-order big"
	}
	if s.Pixel != frame.Grey {
		flags += " --pixel " + string(s.Pixel)
	}
	return flags
}

// warnOfUnusedBareFlags comes at the end, since a batch may have files of both kinds.
func (e *env) warnOfUnusedBareFlags() {
	if e.opened && !e.openedBare && (e.input.Width != 0 || e.input.Bits != 0 || e.input.Packing != "" || e.input.Pixel != "") {
		e.log.Warn("--size, --bits, --packing and --pixel are only for frames without a header, and changed nothing here")
	}
}
