package disj

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// ReadLP reads a linear model in CPLEX's LP format. It also takes rows with two
// sides, and constants on the left and in the objective.
func ReadLP(r io.Reader) (*Model, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	p := lpReader{lpScanner: lpScanner{rest: text, line: 1, columns: map[string]int{}}}
	if p.take(); p.token.kind == labelToken {
		p.fail(p.token.line, "this looks like lp_solve's format; the one read is CPLEX's, which begins with Minimize or Maximize and no colon")
	} else if p.token.kind != sectionToken || p.token.text != "min" && p.token.text != "max" {
		p.expected("Minimize or Maximize")
	}
	for p.fault == nil && (p.token.kind != sectionToken || p.token.text != "end") {
		p.section()
	}
	if p.fault != nil {
		return nil, p.fault
	}
	return &p.Model, p.Validate()
}

// An lpReader keeps its first fault, after which every loop ends.
type lpReader struct {
	lpScanner
	Model
	fault error
}

func (p *lpReader) fail(line int, cause string) {
	if p.fault == nil {
		p.fault = &SyntaxError{line, cause}
	}
}

func (p *lpReader) expected(what string) {
	p.fail(p.token.line, fmt.Sprintf("expected %s, found %.40q", what, p.token.text))
}

func (p *lpReader) need(kind tokenKind, what string) token {
	if p.token.kind != kind {
		p.expected(what)
	}
	return p.take()
}

func (p *lpReader) section() {
	heading := p.need(sectionToken, "a sign, a section or End")
	if heading.text == "min" || heading.text == "max" {
		p.label()
		var coefs []Coef
		coefs, p.Offset = p.sum()
		for _, c := range coefs {
			p.Vars[c.Var].Cost = c.Value
		}
		p.Maximize = heading.text == "max"
		return
	}
	for p.fault == nil && p.token.kind != sectionToken && p.token.kind != endToken {
		switch heading.text {
		case "st":
			p.row()
		case "bounds":
			p.bound()
		case "general":
			j := p.variable()
			p.Vars[j].Integer = true
		case "binary":
			j := p.variable()
			v := &p.Vars[j]
			v.Integer, v.Lower, v.Upper = true, max(v.Lower, 0), min(v.Upper, 1)
		default:
			p.fail(heading.line, fmt.Sprintf("section %s is not supported", heading.text))
		}
	}
}

func (p *lpReader) label() string {
	if p.token.kind == labelToken {
		return p.take().text
	}
	return ""
}

func (p *lpReader) variable() int {
	name := p.need(nameToken, "a variable").text
	j, known := p.columns[name]
	if !known {
		j = p.AddVar(Var{Name: name, Upper: math.Inf(1)})
		p.columns[name] = j
	}
	return j
}

func (p *lpReader) sign() float64 {
	sign := 1.0
	for p.token.kind == signToken {
		if p.take().text == "-" {
			sign = -sign
		}
	}
	return sign
}

func (p *lpReader) value() float64 {
	sign := p.sign()
	number := p.need(numberToken, "a number")
	v, err := parseBound(number.text)
	if err != nil {
		p.fail(number.line, err.Error())
	}
	return sign * v
}

func (p *lpReader) sum() (coefs []Coef, constant float64) {
	for more := p.token.kind == nameToken || p.token.kind == numberToken; p.fault == nil && (more || p.token.kind == signToken); more = false {
		factor := p.sign()
		if p.token.kind == numberToken {
			if factor *= p.value(); p.token.kind != nameToken {
				constant += factor
				continue
			}
		}
		if !finite(factor) {
			p.fail(p.token.line, fmt.Sprintf("a coefficient must be below %g", infinite))
		}
		coefs = append(coefs, Times(factor, p.variable()))
	}
	return merged(coefs), constant
}

// limit applies "x relation value" to the bounds of x, or "value relation x" if reversed.
func limit(lower, upper *float64, relation string, value float64, reversed bool) {
	if relation == "=" || (relation == ">") != reversed {
		*lower = value
	}
	if relation == "=" || (relation == "<") != reversed {
		*upper = value
	}
}

func (p *lpReader) relation() string { return p.need(relationToken, "<=, >= or =").text }

func (p *lpReader) row() {
	row := Row{Name: p.label(), Lower: math.Inf(-1), Upper: math.Inf(1)}
	coefs, constant := p.sum()
	relation, ahead := p.relation(), p.lpScanner
	for ahead.token.kind == signToken {
		ahead.take()
	}
	// After "3 <=" comes either a sum, or the right side of a row with no variables.
	if next := ahead.take(); len(coefs) == 0 && (next.kind == nameToken || ahead.token.kind == nameToken && ahead.token.line == next.line) {
		limit(&row.Lower, &row.Upper, relation, constant, true)
		if coefs, constant = p.sum(); p.token.kind == relationToken {
			limit(&row.Lower, &row.Upper, p.relation(), p.value(), false)
		}
	} else {
		limit(&row.Lower, &row.Upper, relation, p.value(), false)
	}
	row.Coefs, row.Lower, row.Upper = coefs, row.Lower-constant, row.Upper-constant
	p.AddRow(row)
}

func (p *lpReader) bound() {
	relation, value := "", 0.0
	if p.token.kind != nameToken {
		value, relation = p.value(), p.relation()
	}
	j := p.variable()
	v := &p.Vars[j]
	if relation != "" {
		limit(&v.Lower, &v.Upper, relation, value, true)
	}
	if p.token.kind == nameToken && relation == "" && strings.EqualFold(p.token.text, "free") {
		p.take()
		v.Lower, v.Upper = math.Inf(-1), math.Inf(1)
	} else if relation == "" || p.token.kind == relationToken {
		limit(&v.Lower, &v.Upper, p.relation(), p.value(), false)
	}
}
