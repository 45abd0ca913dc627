package recipe

import (
	"bytes"
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"example.org/jlx/internal/workspace/marks"
)

// A strictDecoder is for files that people edit. Unlike json.Unmarshal it says
// where each mistake is and what is allowed there. It follows the Go type, so
// nothing nests deeper than that does.
type strictDecoder struct {
	*json.Decoder
	text    []byte
	members map[reflect.Type]members
}

// members are the JSON names of a struct's fields, and where each field is.
type members struct {
	names   []string
	indices [][]int
}

// A fieldError is a mistake at a path such as .marks.tracks[2].name.
type fieldError struct {
	path string
	err  error
}

func (e *fieldError) Error() string { return strings.TrimPrefix(e.path, ".") + ": " + e.err.Error() }
func (e *fieldError) Unwrap() error { return e.err }

func within(step string, err error) error {
	if inner, ok := err.(*fieldError); ok {
		return &fieldError{step + inner.path, inner.err}
	}
	return &fieldError{step, err}
}

func decodeStrictly(text []byte, into *file) error {
	d := strictDecoder{Decoder: json.NewDecoder(bytes.NewReader(text)), text: text, members: map[reflect.Type]members{}}
	err := d.value(reflect.ValueOf(into).Elem())
	if _, bad := errors.AsType[*json.SyntaxError](err); bad || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("line %d is not valid JSON: %w", lineAt(text, int(d.InputOffset())), err)
	}
	if err == nil && len(bytes.TrimSpace(text[d.InputOffset():])) > 0 {
		return errors.New("there is text after the closing brace: remove it")
	}
	return err
}

func (d *strictDecoder) value(v reflect.Value) error {
	if _, text := v.Addr().Interface().(encoding.TextUnmarshaler); text {
		return d.leaf(v, "text in quotes")
	}
	if list, isFixes := v.Addr().Interface().(*[]marks.Fix); isFixes {
		if fixes, ok := parseFixes(d.text[d.InputOffset():]); ok {
			*list = fixes
			return d.Decode(new(json.RawMessage))
		}
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(v.Elem())
	case reflect.Struct:
		var seen uint64
		return d.group('{', "fields in { }", func() error { return d.member(v, &seen) })
	case reflect.Slice:
		return d.group('[', "a list in [ ]", func() error { return d.element(v) })
	case reflect.Array:
		return d.leaf(v, fmt.Sprintf("a list of %d", v.Len()))
	case reflect.String:
		return d.leaf(v, "text in quotes")
	case reflect.Bool:
		return d.leaf(v, "true or false")
	case reflect.Float32, reflect.Float64:
		return d.leaf(v, "a number")
	}
	return d.leaf(v, "a whole number")
}

func (d *strictDecoder) leaf(v reflect.Value, allowed string) error {
	err := d.Decode(v.Addr().Interface())
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("use %s, not this %.40s", allowed, wrong.Value)
	}
	return err
}

func (d *strictDecoder) group(opening json.Delim, allowed string, next func() error) error {
	token, err := d.Token()
	if err != nil || token == nil {
		return err
	}
	if token != opening {
		return errors.New("use " + allowed)
	}
	for d.More() {
		if err := next(); err != nil {
			return err
		}
	}
	_, err = d.Token()
	return err
}

func (d *strictDecoder) element(list reflect.Value) error {
	n := list.Len()
	if most, limited := longest[list.Type().Elem()]; limited && n == most {
		return fmt.Errorf("there are too many entries: use %d at most", most)
	}
	list.Grow(1)
	list.SetLen(n + 1)
	if err := d.value(list.Index(n)); err != nil {
		return within(fmt.Sprintf("[%d]", n), err)
	}
	return nil
}

// member decodes one field, and sets its bit in seen.
func (d *strictDecoder) member(object reflect.Value, seen *uint64) error {
	token, err := d.Token()
	if err != nil {
		return err
	}
	name, _ := token.(string)
	known := d.membersOf(object.Type())
	i := slices.Index(known.names, name)
	if i < 0 {
		return fmt.Errorf("there is no field %.40q: use %s", name, strings.Join(known.names, ", "))
	}
	if *seen>>i&1 != 0 {
		return fmt.Errorf("the field %q is given twice: keep one", name)
	}
	*seen |= 1 << i
	if err := d.value(object.FieldByIndex(known.indices[i])); err != nil {
		return within("."+name, err)
	}
	return nil
}

func (d *strictDecoder) membersOf(t reflect.Type) members {
	m, seen := d.members[t]
	if !seen {
		for _, f := range reflect.VisibleFields(t) {
			if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); name != "" && name != "-" {
				m.names, m.indices = append(m.names, name), append(m.indices, f.Index)
			}
		}
		d.members[t] = m
	}
	return m
}
