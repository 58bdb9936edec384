// Package format reads and writes instances and solutions.
//
// Both are JSON objects with a key "version". A file without it is version 1.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/dpsolve/dpsolve/packing"
)

// version is the format that this package writes, and the newest that it reads.
const version = 1

// maxBytes is well above the largest instance or solution that package packing takes.
const maxBytes = 512 << 20

type instanceFile struct {
	Version int `json:"version"`
	packing.Instance
}

type solutionFile struct {
	Version int `json:"version"`
	packing.Solution
}

// An Error is a fault at a place in a file. It matches [packing.ErrInvalid].
type Error struct {
	Line, Column int // from 1; the column counts characters
	packing.InputError
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.InputError.Error())
}

// Unwrap returns the fault without its line.
func (e *Error) Unwrap() error { return &e.InputError }

// ReadInstance reads and validates an instance. It refuses unknown and repeated
// keys, and numbers that it cannot take exactly.
func ReadInstance(r io.Reader) (*packing.Instance, error) {
	var file instanceFile
	text, err := decode(r, &file, json.RejectUnknownMembers(true), json.WithUnmarshalers(instanceNumbers))
	if err != nil {
		return nil, err
	}
	if err := file.Validate(); err != nil {
		return nil, locate(text, err)
	}
	return &file.Instance, nil
}

// ReadSolution reads a solution. It passes over keys that it does not know, so
// that other programs' solutions can be verified.
func ReadSolution(r io.Reader) (*packing.Solution, error) {
	var file solutionFile
	if _, err := decode(r, &file, json.WithUnmarshalers(solutionNumbers)); err != nil {
		return nil, err
	}
	return &file.Solution, nil
}

// WriteInstance writes an instance.
func WriteInstance(w io.Writer, in *packing.Instance) error {
	return encode(w, instanceFile{version, *in})
}

// WriteSolution writes a solution.
func WriteSolution(w io.Writer, s *packing.Solution) error {
	return encode(w, solutionFile{version, *s})
}

func encode[File instanceFile | solutionFile](w io.Writer, file File) error {
	if err := json.MarshalWrite(w, &file, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true), json.WithMarshalers(compactForms)); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

// decode fills file, and returns the text as UTF-8.
func decode[File instanceFile | solutionFile](r io.Reader, file *File, options ...json.Options) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), maxBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(text) > maxBytes:
		return nil, &packing.InputError{Cause: fmt.Sprintf("the file is larger than the limit of %d MB", maxBytes>>20)}
	case len(bytes.TrimSpace(text)) == 0:
		return nil, &packing.InputError{Cause: "the file is empty"}
	}
	// The version comes first: a newer file would otherwise fail on its first new key.
	header := struct {
		Version int `json:"version"`
	}{version}
	if json.Unmarshal(text, &header) == nil && (header.Version < 1 || header.Version > version) {
		return nil, locate(text, &packing.InputError{
			Place: "version", Cause: fmt.Sprintf("is %d, and this dpsolve reads version %d", header.Version, version),
		})
	}
	if err := json.Unmarshal(text, file, options...); err != nil {
		return nil, explain(text, err)
	}
	return text, nil
}

// locate adds the line of its place to a fault.
func locate(text []byte, err error) error {
	fault, ok := errors.AsType[*packing.InputError](err)
	if !ok {
		return err
	}
	pointer := pointerTo(fault.Place)
	decoder := jsontext.NewDecoder(bytes.NewReader(text))
	// A missing key is blamed on the nearest value that encloses it.
	offset, depth := int64(0), -1
	for depth < len(pointer) {
		before := decoder.InputOffset()
		if _, err := decoder.ReadToken(); err != nil {
			break
		}
		if at := decoder.StackPointer(); at.Contains(pointer) && len(at) > depth {
			offset, depth = before, len(at)
		}
	}
	return errorAt(text, offset, fault.Place, fault.Cause)
}

// errorAt places a fault at the first token from offset on.
func errorAt(text []byte, offset int64, place, cause string) error {
	rest := bytes.TrimLeft(text[min(int(offset), len(text)):], " \t\r\n,:")
	before := text[:len(text)-len(rest)]
	return &Error{
		Line:       1 + bytes.Count(before, []byte("\n")),
		Column:     1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]),
		InputError: packing.InputError{Place: place, Cause: cause},
	}
}
