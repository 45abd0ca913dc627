//go:build window && !nogui

package app

import (
	"bufio"
	"encoding/json"
	"os"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/mainloop"
	"example.org/jlx/app/internal/reach"
)

// In a program built for the tests of the real window, each line of input is answered by the controls on screen.
func init() {
	go func() {
		for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
			mainloop.Do(func() { _ = json.NewEncoder(os.Stdout).Encode(reach.Look(look.Canvas()).Controls()) })
		}
	}()
}
