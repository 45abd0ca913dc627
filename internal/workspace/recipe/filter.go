package recipe

import (
	"bytes"

	"example.org/jlx/internal/imaging/filter"
)

// offMark comes before the text of a filter that is switched off.
const offMark = "off:"

// A Filter is one step of the stack. As text it is the value of --filter, with
// "off:" before it if it is switched off.
type Filter struct {
	Spec filter.Spec
	Off  bool
}

// MarshalText implements encoding.TextMarshaler.
func (f Filter) MarshalText() ([]byte, error) {
	if f.Off {
		return []byte(offMark + f.Spec.String()), nil
	}
	return f.Spec.MarshalText()
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (f *Filter) UnmarshalText(text []byte) error {
	text, f.Off = bytes.CutPrefix(text, []byte(offMark))
	return f.Spec.UnmarshalText(text)
}

// Active returns the filters that are switched on.
func (r Recipe) Active() filter.Specs {
	var specs filter.Specs
	for _, f := range r.Filters {
		if !f.Off {
			specs = append(specs, f.Spec)
		}
	}
	return specs
}
