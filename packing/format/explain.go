package format

// The JSON library's errors, in the user's terms.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/dpsolve/dpsolve/packing"
)

func explain(text []byte, err error) error {
	if e, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		cause := "broken JSON: " + e.Err.Error()
		switch {
		case errors.Is(err, jsontext.ErrDuplicateName):
			cause = "the key is repeated"
		case errors.Is(err, io.ErrUnexpectedEOF):
			cause = "broken JSON: the file ends too soon"
		}
		return errorAt(text, e.ByteOffset, placeOf(e.JSONPointer), cause)
	}
	e, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		return &packing.InputError{Cause: err.Error()}
	}
	var cause string
	switch {
	case errors.Is(err, json.ErrUnknownName):
		keys := keysOf(e.GoType)
		cause = "unknown key" + cmp.Or(Suggest(e.JSONPointer.LastToken(), keys), "; the keys here are "+strings.Join(keys, ", "))
	case e.Err != nil:
		cause = e.Err.Error()
	default:
		cause = fmt.Sprintf("must be %s, not %s", wanted(e.GoType), kindNames[e.JSONKind])
	}
	return locate(text, &packing.InputError{Place: placeOf(e.JSONPointer), Cause: cause})
}

var kindNames = map[jsontext.Kind]string{
	'n': "null", 'f': "false", 't': "true", '"': "text in quotes", '0': "a number", '{': "an object", '[': "a list",
}

func wanted(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return kindNames['"']
	case reflect.Slice, reflect.Array:
		return kindNames['[']
	case reflect.Struct:
		return kindNames['{']
	default:
		return kindNames['0']
	}
}

func keysOf(t reflect.Type) []string {
	var keys []string
	for _, field := range reflect.VisibleFields(t) {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			keys = append(keys, key)
		}
	}
	return keys
}

// placeOf turns /items/3/width into items[3].width, and pointerTo turns it back.
func placeOf(pointer jsontext.Pointer) string {
	var place strings.Builder
	for token := range pointer.Tokens() {
		if _, err := strconv.Atoi(token); err == nil {
			fmt.Fprintf(&place, "[%s]", token)
		} else {
			fmt.Fprintf(&place, ".%s", token)
		}
	}
	return strings.TrimPrefix(place.String(), ".")
}

func pointerTo(place string) jsontext.Pointer {
	if place == "" {
		return ""
	}
	return jsontext.Pointer("/" + strings.NewReplacer("[", "/", "]", "", ".", "/").Replace(place))
}
