//go:build !nogui && !linux

package clipboard

import (
	"context"
	"errors"

	"golang.design/x/clipboard"
)

func copyPNG(_ context.Context, file []byte) (caveat string, err error) {
	if clipboard.Init() != nil || clipboard.Write(clipboard.FmtImage, file) == nil {
		return "", errors.New("the clipboard refused it: try again")
	}
	return "", nil
}
