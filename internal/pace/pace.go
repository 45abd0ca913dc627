// Package pace lets long computations stop when they are cancelled, and stand
// aside while a person waits for a frame.
package pace

import (
	"context"
	"sync/atomic"
)

// A Gate holds back the work that runs under it while it is shut. Its zero
// value is open. Shut and Open are called from one goroutine.
type Gate struct {
	reopened atomic.Pointer[chan struct{}]
}

// Shut makes Yield wait.
func (g *Gate) Shut() {
	if g.reopened.Load() == nil {
		ch := make(chan struct{})
		g.reopened.Store(&ch)
	}
}

// Open lets the waiting work go on.
func (g *Gate) Open() {
	if ch := g.reopened.Swap(nil); ch != nil {
		close(*ch)
	}
}

type gateKey struct{}

// With returns a context whose work obeys g.
func With(ctx context.Context, g *Gate) context.Context {
	return context.WithValue(ctx, gateKey{}, g)
}

// Yield waits while the context's gate is shut, and returns the context's
// error. It costs a few nanoseconds: call it about every millisecond, holding
// no lock and nothing else that another frame's decoding could wait for.
func Yield(ctx context.Context) error {
	if g, ok := ctx.Value(gateKey{}).(*Gate); ok {
		if ch := g.reopened.Load(); ch != nil {
			select {
			case <-*ch:
			case <-ctx.Done():
			}
		}
	}
	return ctx.Err()
}
