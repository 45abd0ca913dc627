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

// Yield waits while the gate is shut, and returns the context's error.
func (g *Gate) Yield(ctx context.Context) error {
	if ch := g.reopened.Load(); ch != nil {
		select {
		case <-*ch:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// A Keeper is a Gate, or something that has one.
type Keeper interface {
	Yield(ctx context.Context) error
}

type keeperKey struct{}

// With returns a context whose work obeys k.
func With(ctx context.Context, k Keeper) context.Context {
	return context.WithValue(ctx, keeperKey{}, k)
}

// Yield waits while the context's gate is shut, and returns the context's
// error. It costs a few nanoseconds: call it about every millisecond, holding
// no lock and nothing else that another frame's decoding could wait for.
func Yield(ctx context.Context) error {
	if k, ok := ctx.Value(keeperKey{}).(Keeper); ok {
		return k.Yield(ctx)
	}
	return ctx.Err()
}
