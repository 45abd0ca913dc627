//go:build nogui

package cli

import (
	"context"
	"errors"
)

func (e *env) view(context.Context, *viewing) error {
	return errors.New("this build has no window: install the full program to view recordings, or see 'jlx --help' for the commands that work here")
}
