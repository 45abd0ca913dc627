package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

// exclusiveRenames are the ways to rename without replacing, the best first. Each file
// system has at least one: FAT lacks links, and network drives often the first.
var exclusiveRenames = []func(from, to string) error{renameNoReplace, renameByLink, renameOverReservation}

// renameExclusive fails with fs.ErrExist if the new name is taken.
func renameExclusive(from, to string) (err error) {
	for _, rename := range exclusiveRenames {
		err = rename(from, to)
		if err == nil || errors.Is(err, fs.ErrExist) {
			break
		}
	}
	return err
}

func renameByLink(from, to string) error {
	if err := os.Link(from, to); err != nil {
		return err
	}
	// The old name goes with its partial in any case.
	_ = os.Remove(from)
	return nil
}

// renameOverReservation shows an empty file for a moment.
func renameOverReservation(from, to string) error {
	reservation, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_ = reservation.Close()
	if err := os.Rename(from, to); err != nil {
		_ = os.Remove(to)
		return err
	}
	return nil
}
