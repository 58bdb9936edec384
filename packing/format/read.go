// Package format reads the files in which people have their parts, and writes instances and solutions.
//
// Its own files are JSON objects with a key "version". A file without it is version 1.
// Every fault of a file matches [packing.ErrInvalid].
package format

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dpsolve/dpsolve/packing"
)

// A Format is a kind of file.
type Format string

// The formats.
const (
	JSON          Format = "json"          // this package's own
	CSV           Format = "csv"           // a list with a header, with any usual separator
	XLSX          Format = "xlsx"          // the same in a workbook
	PackingSolver Format = "packingsolver" // its CSV files of items and of bins
	TwoDPackLib   Format = "2dpacklib"
	MMV           Format = "mmv" // the strips of Martello, Monaci and Vigo
	Thpack        Format = "thpack"
	ORDatasets    Format = "or-datasets"
	ESICUP        Format = "esicup"
	Sparrow       Format = "sparrow" // and jagua-rs
	SVG           Format = "svg"
	DXF           Format = "dxf"
)

var readers = map[Format]func(*source) ([]Problem, error){
	JSON: readOwn, CSV: readList, XLSX: readList, PackingSolver: readList,
	TwoDPackLib: readPackLib, MMV: readMMV, Thpack: readThpack, ORDatasets: readORDatasets,
	ESICUP: readESICUP, Sparrow: readSparrow, SVG: readSVG, DXF: readDXF,
}

// Formats returns every format's name.
func Formats() []Format { return slices.Sorted(maps.Keys(readers)) }

// Options settle what a file leaves open. The zero value suits most files.
type Options struct {
	// Name is the file's. It names the instance, and the parts of a drawing.
	Name string
	// Format is recognised by content unless it is set.
	Format Format
	// Encoding is a name such as "windows-1250", for text that is not Unicode. It defaults to Windows-1252.
	Encoding string
	// Decimal is the mark before the fraction: "." or ",". It is needed only where no number shows it.
	Decimal string
	// Unit is that of the result, and of a list's bare numbers. Without it, a list in
	// feet and inches gives inches, and anything else that has units gives millimetres.
	Unit Unit
	// Goal chooses among the readings of a benchmark file.
	Goal packing.Goal
	// Boxes takes a list's third size as a height rather than a thickness.
	Boxes bool
	// Rotate, if set, is for the parts of a list that do not say.
	Rotate *bool
	// Tolerance is how far outside a curve its polygon may lie. It defaults to a thousandth of each part's diagonal.
	// Ends that lie within a tenth of it are joined.
	Tolerance float64
	// Layers, if set, are the DXF layers or the SVG groups to take outlines from.
	Layers []string
}

// A Problem is one instance of a file. Lists and drawings leave its containers to the caller.
type Problem struct {
	Instance *packing.Instance
	Format   Format
	// Notes tell what was assumed or passed over.
	Notes []string
	// Err is set in the place of Instance if this problem, in a file of several, is broken.
	Err error

	locate     func(*packing.InputError) error
	substances []substance // of a list's items
	grams      float64     // of the unit of its weights
}

// Validate checks the instance as it is now, and places a fault in the file if it can.
func (p *Problem) Validate() error {
	if p.Err != nil {
		return p.Err
	}
	err := p.Instance.Validate()
	if fault, ok := asInputError(err); ok && p.locate != nil {
		return p.locate(fault)
	}
	return err
}

// A source is a file on its way in.
type source struct {
	Options
	data  []byte // UTF-8 with \n, unless it is a workbook
	notes []string
}

func (s *source) notef(format string, words ...string) {
	s.notes = append(s.notes, sprintf(format, words...))
}

func sprintf(format string, words ...string) string {
	arguments := make([]any, len(words))
	for k, word := range words {
		arguments[k] = word
	}
	return fmt.Sprintf(format, arguments...)
}

func (s *source) stem() string {
	if s.Name == "" {
		return ""
	}
	return strings.TrimSuffix(filepath.Base(s.Name), filepath.Ext(s.Name))
}

func (s *source) one(in *packing.Instance) []Problem {
	in.Name = cmp.Or(in.Name, s.stem())
	return []Problem{{Instance: in}}
}

func open(r io.Reader, opts Options) (*source, error) {
	s := &source{Options: opts}
	if _, known := readers[opts.Format]; !known && opts.Format != "" {
		return nil, invalid(fmt.Sprintf("the formats are %q, not %q", Formats(), opts.Format))
	}
	if _, known := millimetres[opts.Unit]; !known && opts.Unit != "" {
		return nil, invalid(fmt.Sprintf("the units are %q, not %q", Units(), opts.Unit))
	}
	if err := s.load(r, maxBytes); err != nil {
		return nil, err
	}
	s.Format = cmp.Or(s.Format, detect(s.data))
	return s, s.checkSize()
}

// Read returns the problems of a file, of which most have one. They are yet to be validated.
func Read(r io.Reader, opts Options) ([]Problem, error) {
	s, err := open(r, opts)
	if err != nil {
		return nil, err
	}
	problems, err := readers[s.Format](s)
	for k := range problems {
		problems[k].Format, problems[k].Notes = s.Format, slices.Concat(s.notes, problems[k].Notes)
	}
	return problems, err
}

var (
	xmlRoot    = pattern(`<(?:\w+:)?(svg|nesting)[\s>/]`)
	dxfSection = pattern(`(?m)^\s*0\s*\n\s*SECTION\s*$`)
	numbersRow = pattern(`^[\s\d.+-]+$`)
	foreignKey = pattern(`"(Objects|strip_height|shape)"\s*:`)
)

func detect(data []byte) Format {
	text := bytes.TrimSpace(data)
	head := text[:min(len(text), 1<<16)]
	switch root := xmlRoot().FindSubmatch(head); {
	case bytes.HasPrefix(data, zipMagic):
		return XLSX
	case text[0] == '{' || bytes.HasPrefix(text, []byte("[{")) || bytes.HasPrefix(text, []byte("[\n")):
		key := foreignKey().FindSubmatch(slices.Concat(head, text[max(len(head), len(text)-1<<12):]))
		if key == nil {
			return JSON
		} else if string(key[1]) == "Objects" {
			return ORDatasets
		}
		return Sparrow
	case text[0] == '<' && root != nil && string(root[1]) == "nesting":
		return ESICUP
	case text[0] == '<':
		return SVG
	case dxfSection().Match(head):
		return DXF
	}
	return detectNumbers(head)
}

// detectNumbers tells the benchmark files apart by how many numbers their first lines have.
func detectNumbers(head []byte) Format {
	var counts []int
	for line := range bytes.Lines(head) {
		if fields := len(bytes.Fields(line)); fields > 0 {
			if counts = append(counts, fields); !numbersRow().Match(line) || counts[0] != 1 {
				return CSV
			}
		}
		if len(counts) == 4 {
			break
		}
	}
	switch {
	case len(counts) == 4 && counts[3] == 1:
		return Thpack
	case len(counts) > 1 && counts[1] == 2:
		return TwoDPackLib
	}
	return MMV
}
