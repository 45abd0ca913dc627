//go:build !nogui

// Package clipboard copies pictures, since Fyne's clipboard holds text only.
package clipboard

import (
	"context"
	"fmt"
)

// CopyPNG puts a PNG file on the clipboard, and keeps it. The caveat, if any, says why some
// programs may not get it. It waits for the desktop, so it is not for the main goroutine.
func CopyPNG(ctx context.Context, file []byte) (caveat string, err error) {
	caveat, err = copyPNG(ctx, file)
	if err != nil {
		return "", fmt.Errorf("the picture was not copied: %w; or export it as a PNG file", err)
	}
	return caveat, nil
}
