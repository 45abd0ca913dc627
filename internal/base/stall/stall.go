// Package stall lets the window's goroutine ask a drive a quick question, and go
// on if the drive does not answer.
package stall

import (
	"fmt"
	"sync"
	"time"
)

// Patience allows for a network drive, but not for a disk that has to spin up:
// the user is asked to try again.
const Patience = time.Second

// unanswered has the places that have a question open for longer than Patience.
var unanswered sync.Map

// An Error says that a place did not answer in time.
type Error struct{ Place string }

func (e *Error) Error() string {
	return fmt.Sprintf("%s does not answer: check its drive and try again, or choose another place", e.Place)
}

// Guard returns what ask does, or an [Error] if that takes too long. Ask then goes
// on by itself, so it must share nothing that the caller changes. Until it
// returns, further questions about the same place fail at once.
func Guard[T any](place string, ask func() (T, error)) (T, error) {
	var none T
	if _, stalled := unanswered.Load(place); stalled {
		return none, &Error{place}
	}
	var answer T
	var err error
	answered := make(chan struct{})
	go func() {
		answer, err = ask()
		close(answered)
	}()
	select {
	case <-answered:
		return answer, err
	case <-time.After(Patience):
	}
	unanswered.Store(place, nil)
	go func() {
		<-answered
		unanswered.Delete(place)
	}()
	return none, &Error{place}
}

// Check is [Guard] for a question whose only answer is an error.
func Check(place string, ask func() error) error {
	_, err := Guard(place, func() (struct{}, error) { return struct{}{}, ask() })
	return err
}
