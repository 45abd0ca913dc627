package recipe

import "strings"

// offMark comes before the text of a filter that is switched off.
const offMark = "off:"

// A Filter is one step of the stack. As text it is the value of --filter, with
// "off:" before it if it is switched off.
type Filter struct {
	Spec string
	Off  bool
}

// MarshalText implements encoding.TextMarshaler.
func (f Filter) MarshalText() ([]byte, error) {
	if f.Off {
		return []byte(offMark + f.Spec), nil
	}
	return []byte(f.Spec), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (f *Filter) UnmarshalText(text []byte) error {
	f.Spec, f.Off = strings.CutPrefix(string(text), offMark)
	return nil
}
