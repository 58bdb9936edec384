package disj

// What the MPS and LP files share: text, numbers and names.

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// maxFileBytes is about ten million coefficients, far beyond what a search here can finish.
	maxFileBytes = 256 << 20
	// infinite is the size from which files mean a bound as none.
	infinite = 1e20
)

// A SyntaxError is a fault in a model's file. It matches [ErrInvalid].
type SyntaxError struct {
	Line  int // from 1
	Cause string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Unwrap returns [ErrInvalid].
func (e *SyntaxError) Unwrap() error { return ErrInvalid }

// readText returns a file as UTF-8 with \n for each line end.
func readText(r io.Reader) (string, error) {
	tooLarge := fmt.Errorf("%w: the file is larger than the limit of %d MB", ErrTooLarge, maxFileBytes>>20)
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > maxFileBytes {
			return "", tooLarge
		}
	}
	var text strings.Builder
	n, err := io.Copy(&text, io.LimitReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), maxFileBytes+1))
	if n > maxFileBytes {
		return "", tooLarge
	}
	return strings.ReplaceAll(strings.ReplaceAll(text.String(), "\r\n", "\n"), "\r", "\n"), err
}

// parseBound reads a number that may be infinite. Fortran writes exponents with a D.
func parseBound(word string) (float64, error) {
	v, err := strconv.ParseFloat(word, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		v, err = strconv.ParseFloat(strings.Replace(strings.ToUpper(word), "D", "E", 1), 64)
	}
	switch {
	case errors.Is(err, strconv.ErrSyntax) || math.IsNaN(v):
		return 0, fmt.Errorf("%.40q is not a number", word)
	case math.Abs(v) >= infinite:
		return math.Copysign(math.Inf(1), v), nil
	}
	return v, nil
}

func parseFinite(word string) (float64, error) {
	v, err := parseBound(word)
	if math.IsInf(v, 0) {
		return 0, fmt.Errorf("%.40s is too large: a coefficient must be below %g", word, infinite)
	}
	return v, err
}

// merged sums the coefficients of each variable that a row names more than once.
func merged(coefs []Coef) []Coef {
	slices.SortStableFunc(coefs, func(a, b Coef) int { return a.Var - b.Var })
	out := coefs[:0]
	for _, c := range coefs {
		if last := len(out) - 1; last >= 0 && out[last].Var == c.Var {
			out[last].Value += c.Value
		} else {
			out = append(out, c)
		}
	}
	return out
}

// objectiveName is the row that the writers give the objective.
const objectiveName = "obj"

// writable returns a copy that other solvers read alike. They disagree on the
// sign of an objective's constant, so it becomes the cost of a variable fixed at 1.
// Free rows go. A name that is missing, repeated or unfit for the file is made up.
func (m *Model) writable(longestName int) (*Model, error) {
	if len(m.Disjunctions) > 0 {
		return nil, fmt.Errorf("%w: a file cannot hold disjunctions; reformulate the model first", ErrInvalid)
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	out := &Model{Name: strings.Join(strings.Fields(m.Name), "_"), Maximize: m.Maximize, Vars: slices.Clone(m.Vars)}
	if m.Offset != 0 || len(m.Vars) == 0 {
		out.AddVar(Var{Name: "constant", Lower: 1, Upper: 1, Cost: m.Offset})
	}
	for _, row := range m.Rows {
		switch {
		case row.Lower > row.Upper: // no range can say this
			out.AddRow(AtLeast(row.Lower, row.Coefs...), AtMost(row.Upper, row.Coefs...))
		case finite(row.Lower) || finite(row.Upper):
			out.AddRow(row)
		}
	}
	rename(len(out.Vars), func(j int) *string { return &out.Vars[j].Name }, "x", longestName)
	rename(len(out.Rows), func(i int) *string { return &out.Rows[i].Name }, "c", longestName)
	return out, nil
}

func rename(count int, name func(int) *string, prefix string, longest int) {
	taken := map[string]bool{objectiveName: true}
	for k := range count {
		if given := name(k); len(*given) > longest || !portable(*given) || taken[*given] {
			*given = ""
		} else {
			taken[*given] = true
		}
	}
	next := 0
	for k := range count {
		for given := name(k); *given == ""; next++ {
			if madeUp := prefix + strconv.Itoa(next); !taken[madeUp] {
				*given = madeUp
			}
		}
	}
}

// portable reports whether every reader takes the name for a name.
func portable(name string) bool {
	const letters, digits = "abcdefghijklmnopqrstuvwxyz_", "0123456789"
	name = strings.ToLower(name)
	if _, keyword := lpSections[name]; name == "" || keyword || slices.Contains([]string{"free", "inf", "infinity", "subject", "such"}, name) {
		return false
	}
	exponent := name[0] == 'e' && (len(name) == 1 || strings.Contains(digits, name[1:2]))
	return !exponent && strings.Contains(letters, name[:1]) && strings.Trim(name, letters+digits+".") == ""
}

func formatNumber(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }
