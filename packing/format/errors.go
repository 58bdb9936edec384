package format

import (
	"errors"
	"fmt"

	"github.com/dpsolve/dpsolve/packing"
)

// An Error is a fault at a place in a file. It matches [packing.ErrInvalid].
type Error struct {
	Line, Column int // from 1; the column counts characters, and is 0 if unknown
	packing.InputError
}

func (e *Error) Error() string {
	if e.Column == 0 {
		return fmt.Sprintf("line %d: %s", e.Line, e.InputError.Error())
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.InputError.Error())
}

// Unwrap returns the fault without its line.
func (e *Error) Unwrap() error { return &e.InputError }

func invalid(cause string) error { return &packing.InputError{Cause: cause} }

func onLine(line int, place, cause string) error {
	return &Error{Line: line, InputError: packing.InputError{Place: place, Cause: cause}}
}

func asInputError(err error) (*packing.InputError, bool) {
	return errors.AsType[*packing.InputError](err)
}

// byLine places a fault of items[k] on the line that item came from.
func byLine(lines []int) func(*packing.InputError) error {
	return func(fault *packing.InputError) error {
		var k int
		var key string
		if n, _ := fmt.Sscanf(fault.Place, "items[%d].%s", &k, &key); n == 0 || k >= len(lines) { // n says it all
			return fault
		}
		return onLine(lines[k], key, fault.Cause)
	}
}
