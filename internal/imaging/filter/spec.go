package filter

import (
	"fmt"
	"slices"
	"strings"
)

// A Spec is one filter with values that are well formed, whatever the recording.
// As text, and as a JSON string, it is NAME or NAME=VALUE,VALUE; a value with a
// comma stands in double quotes, inside which a quote is doubled. Specs can be
// compared with ==.
type Spec struct{ name, values string }

// Parse reads the text form.
func Parse(text string) (Spec, error) {
	name, values, _ := strings.Cut(text, "=")
	k, err := kindNamed(strings.ToLower(strings.TrimSpace(name)))
	if err != nil {
		return Spec{}, err
	}
	return k.Spec(split(values)...)
}

func kindNamed(name string) (Kind, error) {
	var names []string
	for _, k := range Kinds {
		if k.Name == name {
			return k, nil
		}
		names = append(names, k.Name)
	}
	return Kind{}, fmt.Errorf("%q is not a filter: use one of %s", name, strings.Join(names, ", "))
}

// Spec returns the filter with a value for each field.
func (k Kind) Spec(values ...string) (Spec, error) {
	if len(values) > len(k.Fields) {
		return Spec{}, fmt.Errorf("filter %s has too many values: write %s", k.Name, k.Usage())
	}
	values = padded(values, len(k.Fields))
	for i, f := range k.Fields {
		value, err := f.tidy(values[i])
		if err != nil {
			return Spec{}, fmt.Errorf("filter %s: %w", k.Usage(), err)
		}
		if strings.Contains(value, ",") || strings.HasPrefix(value, `"`) {
			value = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
		}
		values[i] = value
	}
	return Spec{k.Name, strings.TrimRight(strings.Join(values, ","), ",")}, nil
}

func padded(values []string, n int) []string {
	return append(slices.Clone(values), make([]string, n-len(values))...)
}

// split cuts text at the commas that are not in quotes.
func split(text string) (values []string) {
	for more := text != ""; more; {
		var quoted, rest string
		for opening := ""; strings.HasPrefix(text, `"`); opening = `"` {
			rest, text, _ = strings.Cut(text[1:], `"`)
			quoted += opening + rest
		}
		rest, text, more = strings.Cut(text, ",")
		values = append(values, quoted+rest)
	}
	return values
}

// Kind returns the description of the filter. That of the zero Spec is empty.
func (s Spec) Kind() Kind {
	k, _ := kindNamed(s.name)
	return k
}

// Values returns the value of each field.
func (s Spec) Values() []string { return padded(split(s.values), len(s.Kind().Fields)) }

func (s Spec) String() string {
	if s.values == "" {
		return s.name
	}
	return s.name + "=" + s.values
}

// MarshalText implements encoding.TextMarshaler.
func (s Spec) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (s *Spec) UnmarshalText(text []byte) (err error) {
	*s, err = Parse(string(text))
	return err
}

// Specs are filters in the order in which they apply.
type Specs []Spec

// Set makes Specs a command-line flag that may be repeated.
func (s *Specs) Set(text string) error {
	spec, err := Parse(text)
	if err == nil {
		*s = append(*s, spec)
	}
	return err
}

// Type names the flag's value in help.
func (s *Specs) Type() string { return "F" }

func (s Specs) String() string {
	texts := make([]string, len(s))
	for i, spec := range s {
		texts[i] = spec.String()
	}
	return strings.Join(texts, " ")
}
