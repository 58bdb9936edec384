package disj

// bigM appends the big-M rows of d, whose terms' binaries begin at indicator.
func bigM(out *Model, d *Disjunction, indicator int) {
	for t, term := range d.Terms {
		for _, row := range term.halves() {
			if m := out.boxMaximum(row.Coefs) - row.Upper; m > 0 {
				row.Upper += m
				out.AddRow(row.with(m, indicator+t))
			}
		}
	}
}

// boxMaximum returns the most that Σ coefs can be within the variables' bounds.
func (m *Model) boxMaximum(coefs []Coef) float64 {
	sum := 0.0
	for _, c := range coefs {
		sum += max(c.Value*m.Vars[c.Var].Lower, c.Value*m.Vars[c.Var].Upper)
	}
	return sum
}
