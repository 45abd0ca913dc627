//go:build !nogui

package clipboard

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"
)

const pngType = "image/png"

// waylandPatience ends the wait for a compositor that never gives wl-clipboard the focus.
const waylandPatience = 10 * time.Second

func copyPNG(ctx context.Context, file []byte) (caveat string, err error) {
	if os.Getenv("WAYLAND_DISPLAY") == "" {
		return "", offerOnX11(file)
	}
	err = offerOnWayland(ctx, file)
	if err == nil || ctx.Err() != nil {
		return "", err
	}
	// Compositors differ in whether they pass on what Xwayland holds.
	if offerOnX11(file) == nil {
		return "it may paste only into X11 programs, since " + err.Error(), nil
	}
	return "", err
}

// offerOnWayland reads the picture back, since a compositor may ignore an offer without a word.
func offerOnWayland(ctx context.Context, file []byte) error {
	ctx, cancel := context.WithTimeout(ctx, waylandPatience)
	defer cancel()
	// It leaves a child to serve the picture, which would hold any pipe for its output open.
	offer := exec.CommandContext(ctx, "wl-copy", "--type", pngType)
	offer.Stdin = bytes.NewReader(file)
	offer.WaitDelay = time.Second
	err := offer.Run()
	if errors.Is(err, exec.ErrNotFound) {
		return errors.New("the Wayland clipboard needs wl-copy: install the package wl-clipboard")
	}
	if err != nil {
		return fmt.Errorf("wl-copy could not reach the Wayland clipboard (%w): try again", err)
	}
	paste := exec.CommandContext(ctx, "wl-paste", "--type", pngType)
	paste.WaitDelay = time.Second
	pasted, err := paste.Output()
	if err != nil || !bytes.Equal(pasted, file) {
		return errors.New("the Wayland clipboard did not keep it: try again")
	}
	return nil
}
