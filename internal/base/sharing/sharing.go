// Package sharing deals with files that several programs have open at once, which
// Windows by default forbids to be renamed, replaced or even read.
package sharing

import (
	"errors"
	"time"
)

// ErrHeld matches the failure to use a file that another program holds open.
var ErrHeld = errors.New("another program has it open")

// patience outlasts a virus scanner's or an indexer's look at a new file.
const patience = time.Second

// Retry repeats an operation on a file for a moment, while another program may be holding it.
func Retry(operation func() error) error {
	err := operation()
	for wait := time.Millisecond; mayBeHeld(err) && wait < patience; wait *= 2 {
		time.Sleep(wait)
		err = operation()
	}
	return err
}
