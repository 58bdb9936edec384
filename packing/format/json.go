package format

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/dpsolve/dpsolve/packing"
)

// version is the format that this package writes, and the newest that it reads.
const version = 1

type instanceFile struct {
	Schema  string `json:"$schema,omitzero"`
	Version int    `json:"version"`
	packing.Instance
}

type solutionFile struct {
	Version int `json:"version"`
	packing.Solution
}

// ReadInstance reads and validates an instance in this package's own JSON. It refuses
// unknown and repeated keys, and numbers that it cannot take exactly.
func ReadInstance(r io.Reader) (*packing.Instance, error) {
	problems, err := Read(r, Options{Format: JSON})
	if err == nil {
		err = problems[0].Validate()
	}
	if err != nil {
		return nil, err
	}
	return problems[0].Instance, nil
}

func readOwn(s *source) ([]Problem, error) {
	// An item is large, so a list that grew step by step would cost more than the reading.
	var file instanceFile
	file.Items = make([]packing.Item, 0, min(maxRows, bytes.Count(s.data, []byte(`"width"`))))
	if err := decode(s.data, &file, json.RejectUnknownMembers(true), json.WithUnmarshalers(instanceNumbers)); err != nil {
		return nil, err
	}
	return []Problem{{Instance: &file.Instance, locate: func(fault *packing.InputError) error { return locate(s.data, fault) }}}, nil
}

// ReadSolution reads a solution. It passes over keys that it does not know, so
// that other programs' solutions can be verified.
func ReadSolution(r io.Reader) (*packing.Solution, error) {
	var s source
	var file solutionFile
	if err := s.load(r, maxSolutionBytes); err != nil {
		return nil, err
	}
	if err := checkSolutionSize(s.data); err != nil {
		return nil, err
	}
	file.Placements = make([]packing.Placement, 0, min(maxRows, bytes.Count(s.data, []byte(`"item"`))))
	if err := decode(s.data, &file, json.WithUnmarshalers(solutionNumbers)); err != nil {
		return nil, err
	}
	if file.Status == "" {
		return nil, invalid(`it is no solution: it has no "status"`)
	}
	return &file.Solution, nil
}

// WriteInstance writes an instance.
func WriteInstance(w io.Writer, in *packing.Instance) error {
	return encode(w, instanceFile{Version: version, Instance: *in})
}

// WriteSolution writes a solution.
func WriteSolution(w io.Writer, s *packing.Solution) error {
	return encode(w, solutionFile{version, *s})
}

func encode[File instanceFile | solutionFile](w io.Writer, file File) error {
	text, err := json.Marshal(&file, jsontext.AllowInvalidUTF8(true), jsontext.SpaceAfterColon(true), jsontext.SpaceAfterComma(true), json.WithMarshalers(compactForms))
	if err == nil {
		_, err = w.Write(intoLines(text))
	}
	return err
}

func decode[File instanceFile | solutionFile](text []byte, file *File, options ...json.Options) error {
	// The version comes first: a newer file would otherwise fail on its first new key.
	header := struct {
		Version int `json:"version"`
	}{version}
	if json.Unmarshal(text, &header) == nil && (header.Version < 1 || header.Version > version) {
		return locate(text, &packing.InputError{
			Place: "version", Cause: fmt.Sprintf("is %d, and this dpsolve reads version %d", header.Version, version),
		})
	}
	if err := json.Unmarshal(text, file, options...); err != nil {
		return explain(text, err)
	}
	return nil
}

// locate adds the line of its place to a fault.
func locate(text []byte, fault *packing.InputError) error {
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
	const longestPlace = 100
	if len(place) > longestPlace {
		place = strings.ToValidUTF8(place[:longestPlace], "") + "…"
	}
	rest := bytes.TrimLeft(text[min(int(offset), len(text)):], " \t\r\n,:")
	before := text[:len(text)-len(rest)]
	return &Error{
		Line:       1 + bytes.Count(before, []byte("\n")),
		Column:     1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]),
		InputError: packing.InputError{Place: place, Cause: cause},
	}
}
