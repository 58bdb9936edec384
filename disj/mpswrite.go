package disj

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The widths of the fixed format's fields, and the longest name that all readers of the others take.
const (
	fixedName   = 8
	fixedNumber = 12
	freeName    = 100
)

// negatedMark is the comment by which ReadMPS knows a maximisation again.
const negatedMark = "* The objective is to be maximised, and is negated here."

// WriteMPS writes a model without disjunctions as free MPS, with its numbers in full.
// A constant in the objective becomes the cost of one more variable, fixed at 1.
// A maximum is written as the minimum of the negated objective, since CBC ignores
// OBJSENSE and GLPK refuses it; [ReadMPS] turns it back.
func WriteMPS(w io.Writer, m *Model) error { return writeMPS(w, m, false) }

// WriteFixedMPS is [WriteMPS] in fixed columns. It replaces names longer than 8
// characters, and rounds numbers to 12.
func WriteFixedMPS(w io.Writer, m *Model) error { return writeMPS(w, m, true) }

type mpsWriter struct {
	*bufio.Writer
	fixed bool
}

func writeMPS(w io.Writer, m *Model, fixed bool) error {
	longest, suffix := freeName, " FREE" // the word tells CBC the format
	if fixed {
		longest, suffix = fixedName, ""
	}
	m, err := m.writable(longest)
	if err != nil {
		return err
	}
	out := mpsWriter{bufio.NewWriter(w), fixed}
	fmt.Fprintf(out, "NAME          %.*s%s\n", longest, cmp.Or(m.Name, "model"), suffix)
	if m.Maximize {
		fmt.Fprintln(out, negatedMark)
		for j := range m.Vars {
			m.Vars[j].Cost *= -1
		}
	}
	fmt.Fprintf(out, "ROWS\n N  %s\n", objectiveName)
	for _, row := range m.Rows {
		kind := "L"
		if row.Lower == row.Upper {
			kind = "E"
		} else if !finite(row.Upper) {
			kind = "G"
		}
		fmt.Fprintf(out, " %s  %s\n", kind, row.Name)
	}
	out.columns(m)
	out.sides(m.Rows)
	fmt.Fprintln(out, "BOUNDS")
	for _, v := range m.Vars {
		out.bounds(v)
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

func (w mpsWriter) line(kind, first, second string, v float64) {
	number := formatNumber(v)
	for digits := fixedNumber; w.fixed && len(number) > fixedNumber; digits-- {
		number = strconv.FormatFloat(v, 'g', digits, 64)
	}
	fmt.Fprintf(w, " %-2s %-8s  %-8s  %12s\n", kind, first, second, number)
}

func (w mpsWriter) columns(m *Model) {
	type cell struct {
		row   int
		value float64
	}
	cells := make([][]cell, len(m.Vars))
	for i, row := range m.Rows {
		for _, c := range row.Coefs {
			cells[c.Var] = append(cells[c.Var], cell{i, c.Value})
		}
	}
	fmt.Fprintln(w, "COLUMNS")
	inIntegers := false
	mark := func(integer bool) {
		if integer != inIntegers {
			inIntegers = integer
			fmt.Fprintf(w, "    MARKER    'MARKER'%s%s\n", strings.Repeat(" ", 17), map[bool]string{true: "'INTORG'", false: "'INTEND'"}[integer])
		}
	}
	for j, v := range m.Vars {
		if mark(v.Integer); v.Cost != 0 || len(cells[j]) == 0 {
			w.line("", v.Name, objectiveName, v.Cost)
		}
		for _, c := range cells[j] {
			w.line("", v.Name, m.Rows[c.row].Name, c.value)
		}
	}
	mark(false)
}

func (w mpsWriter) sides(rows []Row) {
	fmt.Fprintln(w, "RHS")
	for _, row := range rows {
		side := row.Upper
		if !finite(side) {
			side = row.Lower
		}
		if side != 0 {
			w.line("", "RHS", row.Name, side)
		}
	}
	fmt.Fprintln(w, "RANGES")
	for _, row := range rows {
		if breadth := row.Upper - row.Lower; breadth > 0 && finite(breadth) {
			w.line("", "RNG", row.Name, breadth)
		}
	}
}

// bounds states whatever readers have different defaults for.
func (w mpsWriter) bounds(v Var) {
	open := func(kind string) { fmt.Fprintf(w, " %s BND       %s\n", kind, v.Name) }
	switch {
	case v.Lower == v.Upper:
		w.line("FX", "BND", v.Name, v.Lower)
		return
	case !finite(v.Lower) && !finite(v.Upper):
		open("FR")
		return
	case !finite(v.Lower):
		open("MI")
	case v.Lower != 0 || v.Upper < 0:
		w.line("LO", "BND", v.Name, v.Lower)
	}
	if finite(v.Upper) {
		w.line("UP", "BND", v.Name, v.Upper)
	} else if v.Integer {
		open("PL")
	}
}
