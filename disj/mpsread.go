package disj

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// ReadMPS reads a free or a fixed MPS file; only the latter has names with spaces.
//
// Where solvers differ, it follows most of them. A right-hand side on the objective
// is minus its constant. A marked integer column with no bound at all is 0-1. A
// negative upper bound on a column with no lower bound makes that −∞. Of several
// sets of right-hand sides, ranges or bounds, the first holds.
func ReadMPS(r io.Reader) (*Model, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	m, asFree := parseMPS(text, strings.Fields)
	if asFree != nil {
		var asFixed *SyntaxError
		if m, asFixed = parseMPS(text, fixedFields); asFixed != nil && asFixed.Line > asFree.Line {
			return nil, asFixed
		} else if asFixed != nil {
			return nil, asFree
		}
	}
	if !m.Maximize && strings.Contains(text, "\n"+negatedMark) {
		m.Maximize, m.Offset = true, -m.Offset
		for j := range m.Vars {
			m.Vars[j].Cost *= -1
		}
	}
	return m, m.Validate()
}

// fixedFields returns the fields that are not blank, or nothing if text strays between them.
func fixedFields(line string) []string {
	var fields []string
	end := 0
	part := func(from, to int) string { return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	for _, span := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		if part(end, span[0]) != "" {
			return nil
		}
		if end = span[1]; part(span[0], end) != "" {
			fields = append(fields, part(span[0], end))
		}
	}
	return fields
}

// Rows of type N have no index in the model.
const (
	objectiveRow = -1
	ignoredRow   = -2
)

type mpsReader struct {
	Model
	section      string
	objective    string
	rows         map[string]int
	senses       []mpsRow
	columns      map[string]int
	bounded      []struct{ atAll, below bool }
	inIntegers   bool
	firstSetName map[string]string // by section
}

type mpsRow struct {
	kind          string
	side, breadth float64 // breadth is NaN without a range
}

func parseMPS(text string, split func(string) []string) (*Model, *SyntaxError) {
	r := mpsReader{rows: map[string]int{}, columns: map[string]int{}, firstSetName: map[string]string{}}
	number := 0
	for line := range strings.Lines(text) {
		number++
		var err error
		switch {
		case line[0] == '*' || strings.TrimSpace(line) == "":
		case line[0] != ' ' && line[0] != '\t':
			err = r.header(strings.Fields(line))
		default:
			err = r.record(split(line))
		}
		if err != nil {
			return nil, &SyntaxError{number, err.Error()}
		}
		if r.section == "ENDATA" {
			return r.finish(), nil
		}
	}
	return nil, &SyntaxError{max(1, number), "the file ends before ENDATA"}
}

func (r *mpsReader) header(words []string) error {
	switch r.section = strings.ToUpper(words[0]); r.section {
	case "NAME":
		r.Name = strings.TrimSuffix(strings.Join(words[1:], " "), " FREE")
	case "OBJSENSE", "OBJNAME":
		if len(words) > 1 {
			return r.record(words[1:])
		}
	case "MAX", "MAXIMIZE", "MIN", "MINIMIZE": // the value of OBJSENSE, not indented
		r.Maximize = r.section[1] == 'A'
	case "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA":
	default:
		return fmt.Errorf("section %.40q is not supported; a linear model has NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA", words[0])
	}
	return nil
}

func (r *mpsReader) record(fields []string) error {
	if len(fields) == 0 {
		return errors.New("the line is in neither the free nor the fixed format")
	}
	switch r.section {
	case "OBJSENSE":
		sense := strings.ToUpper(fields[0])
		if r.Maximize = strings.HasPrefix(sense, "MAX"); !r.Maximize && !strings.HasPrefix(sense, "MIN") {
			return fmt.Errorf("OBJSENSE must be MIN or MAX, not %.40q", fields[0])
		}
		return nil
	case "OBJNAME":
		r.objective = fields[0]
		return nil
	case "ROWS":
		return r.row(fields)
	case "COLUMNS":
		return r.column(fields)
	case "RHS", "RANGES":
		return r.sides(fields)
	case "BOUNDS":
		return r.bound(fields)
	}
	return errors.New("data comes before its section")
}

func (r *mpsReader) row(fields []string) error {
	kind := strings.ToUpper(fields[0])
	if len(fields) != 2 || !slices.Contains([]string{"N", "L", "G", "E"}, kind) {
		return errors.New("a row needs a type (N, L, G or E) and a name")
	}
	name := fields[1]
	switch _, repeated := r.rows[name]; {
	case repeated:
		return fmt.Errorf("row %.40q is repeated", name)
	case kind != "N":
		r.rows[name], r.senses = len(r.Rows), append(r.senses, mpsRow{kind: kind, breadth: math.NaN()})
		r.AddRow(Row{Name: name})
	case r.objective == "" || r.objective == name:
		r.rows[name], r.objective = objectiveRow, name
	default:
		r.rows[name] = ignoredRow
	}
	return nil
}

// pairs reads one or two pairs of a row and a number.
func (r *mpsReader) pairs(fields []string, parse func(string) (float64, error), take func(row int, v float64)) error {
	if len(fields) != 2 && len(fields) != 4 {
		return fmt.Errorf("a line of %s needs a name, then one or two pairs of a row and a number", r.section)
	}
	for ; len(fields) > 0; fields = fields[2:] {
		row, known := r.rows[fields[0]]
		if !known {
			return fmt.Errorf("row %.40q is not in ROWS", fields[0])
		}
		v, err := parse(fields[1])
		if err != nil {
			return err
		}
		if row != ignoredRow {
			take(row, v)
		}
	}
	return nil
}

func (r *mpsReader) column(fields []string) error {
	if len(fields) == 3 && strings.EqualFold(fields[1], "'MARKER'") {
		if r.inIntegers = strings.EqualFold(fields[2], "'INTORG'"); !r.inIntegers && !strings.EqualFold(fields[2], "'INTEND'") {
			return fmt.Errorf("marker %.40s is not supported", fields[2])
		}
		return nil
	}
	j, known := r.columns[fields[0]]
	if !known {
		j = r.AddVar(Var{Name: fields[0], Upper: math.Inf(1), Integer: r.inIntegers})
		r.columns[fields[0]], r.bounded = j, append(r.bounded, struct{ atAll, below bool }{})
	}
	return r.pairs(fields[1:], parseFinite, func(row int, v float64) {
		if row == objectiveRow {
			r.Vars[j].Cost += v
		} else {
			r.Rows[row].Coefs = append(r.Rows[row].Coefs, Times(v, j))
		}
	})
}

// inFirstSet takes the set's name off the fields, if they have one.
func (r *mpsReader) inFirstSet(fields []string, named bool) ([]string, bool) {
	if !named {
		return fields, true
	}
	if r.firstSetName[r.section] == "" {
		r.firstSetName[r.section] = fields[0]
	}
	return fields[1:], r.firstSetName[r.section] == fields[0]
}

func (r *mpsReader) sides(fields []string) error {
	fields, holds := r.inFirstSet(fields, len(fields)%2 == 1)
	return r.pairs(fields, parseBound, func(row int, v float64) {
		switch {
		case !holds:
		case row >= 0 && r.section == "RHS":
			r.senses[row].side = v
		case row >= 0:
			r.senses[row].breadth = v
		case r.section == "RHS":
			r.Offset = -v
		}
	})
}

func (r *mpsReader) bound(fields []string) error {
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	wanted := 2
	if slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind) {
		wanted, fields = 1, fields[:min(2, len(fields))] // some writers add a value that means nothing
	}
	fields, holds := r.inFirstSet(fields, len(fields) > wanted)
	if len(fields) != wanted {
		return errors.New("a bound needs a type, a set's name, a column and a number")
	}
	j, known := r.columns[fields[0]]
	if !known {
		return fmt.Errorf("column %.40q is not in COLUMNS", fields[0])
	}
	value, err := 0.0, error(nil)
	if wanted == 2 {
		value, err = parseBound(fields[1])
	}
	if err != nil || !holds {
		return err
	}
	return r.applyBound(kind, j, value)
}

func (r *mpsReader) applyBound(kind string, j int, value float64) error {
	v, seen := &r.Vars[j], &r.bounded[j]
	seen.atAll, v.Integer = true, v.Integer || kind == "BV" || kind == "LI" || kind == "UI"
	switch kind {
	case "UP", "UI":
		if v.Upper = value; value < 0 && !seen.below {
			v.Lower = math.Inf(-1)
		}
		return nil
	case "PL":
		v.Upper = math.Inf(1)
		return nil
	case "LO", "LI":
		v.Lower = value
	case "MI":
		v.Lower = math.Inf(-1)
	case "FX":
		v.Lower, v.Upper = value, value
	case "FR":
		v.Lower, v.Upper = math.Inf(-1), math.Inf(1)
	case "BV":
		v.Lower, v.Upper = 0, 1
	default:
		return fmt.Errorf("bound type %.40q is not supported; the types are UP, LO, FX, FR, MI, PL, BV, LI and UI", kind)
	}
	seen.below = true
	return nil
}

func (r *mpsReader) finish() *Model {
	for j := range r.Vars {
		if r.Vars[j].Integer && !r.bounded[j].atAll {
			r.Vars[j].Upper = 1
		}
	}
	for i, s := range r.senses {
		row := &r.Rows[i]
		row.Coefs, row.Lower, row.Upper = merged(row.Coefs), s.side, s.side
		switch ranged := !math.IsNaN(s.breadth); {
		case ranged && (s.kind == "L" || s.kind == "E" && s.breadth < 0):
			row.Lower -= math.Abs(s.breadth)
		case ranged:
			row.Upper += math.Abs(s.breadth)
		case s.kind == "L":
			row.Lower = math.Inf(-1)
		case s.kind == "G":
			row.Upper = math.Inf(1)
		}
	}
	return &r.Model
}
