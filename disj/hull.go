package disj

import "slices"

// hull appends the convex hull of d, whose terms' binaries begin at indicator:
// x = Σ x_t, with Lower·z_t ≤ x_t ≤ Upper·z_t and a·x_t ≤ b·z_t for each term t.
func hull(out *Model, d *Disjunction, indicator int) {
	vars := d.variables()
	sums := make([]Row, len(vars))
	for k, j := range vars {
		sums[k] = Exactly(0, Times(-1, j))
	}
	for t, term := range d.Terms {
		z, copies := indicator+t, len(out.Vars)
		for k, j := range vars {
			v := out.Vars[j]
			name := suffixed(out.Vars[z].Name, "v", j)
			part := out.AddVar(Var{Name: name, Lower: min(0, v.Lower), Upper: max(0, v.Upper)})
			sums[k].Coefs = append(sums[k].Coefs, Times(1, part))
			if v.Lower != 0 {
				out.AddRow(AtLeast(0, Times(1, part), Times(-v.Lower, z)))
			}
			if v.Upper != 0 {
				out.AddRow(AtMost(0, Times(1, part), Times(-v.Upper, z)))
			}
		}
		for _, row := range term.halves() {
			scaled := AtMost(0)
			for _, c := range row.Coefs {
				k, _ := slices.BinarySearch(vars, c.Var)
				scaled.Coefs = append(scaled.Coefs, Times(c.Value, copies+k))
			}
			out.AddRow(scaled.with(-row.Upper, z))
		}
	}
	out.AddRow(sums...)
}
