package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/units"
)

// A countFlag is a whole number within limits. Zero stands for "not given".
type countFlag struct {
	value       *int
	least, most int
}

func (f *countFlag) Type() string   { return "N" }
func (f *countFlag) String() string { return strconv.Itoa(*f.value) }

func (f *countFlag) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < f.least || n > f.most {
		return fmt.Errorf("choose a whole number from %d to %d", f.least, f.most)
	}
	*f.value = n
	return nil
}

type bytesFlag int64

func (f *bytesFlag) Type() string   { return "SIZE" }
func (f *bytesFlag) String() string { return units.Significant(float64(*f)/(1<<20), 4) + "MiB" }

func (f *bytesFlag) Set(text string) error {
	n, err := units.ParseBytes(text)
	if err == nil && n < 1<<20 {
		return errors.New("give at least 1MiB, with its unit, as in 512MiB")
	}
	*f = bytesFlag(n)
	return err
}

// A rateFlag is in frames a second.
type rateFlag float64

func (f *rateFlag) Type() string   { return "R" }
func (f *rateFlag) String() string { return units.Significant(float64(*f), 9) }

func (f *rateFlag) Set(text string) error {
	const slowest, fastest = 1e-5, 1e11
	r, err := units.ParseNumber(text)
	if err == nil && (r < slowest || r > fastest) {
		return fmt.Errorf("choose a rate from %g to %g frames a second", slowest, fastest)
	}
	*f = rateFlag(r)
	return err
}

type sizeFlag struct{ width, height *int }

func (f *sizeFlag) Type() string { return "WxH" }

func (f *sizeFlag) String() string {
	if *f.width == 0 {
		return ""
	}
	return fmt.Sprintf("%dx%d", *f.width, *f.height)
}

func (f *sizeFlag) Set(text string) error {
	w, h, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(text), "x")
	if (&countFlag{f.width, 1, frame.MaxSide}).Set(w) != nil || (&countFlag{f.height, 1, frame.MaxSide}).Set(h) != nil {
		return fmt.Errorf("write WxH, as in 1280x800, with each side from 1 to %d", frame.MaxSide)
	}
	return nil
}

type byteOrderFlag container.ByteOrder

func (f *byteOrderFlag) Type() string   { return "little|big" }
func (f *byteOrderFlag) String() string { return string(*f) }

func (f *byteOrderFlag) Set(text string) error {
	if order := container.ByteOrder(text); order != container.LittleEndian && order != container.BigEndian {
		return errors.New("choose little or big")
	}
	*f = byteOrderFlag(text)
	return nil
}
