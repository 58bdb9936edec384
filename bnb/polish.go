package bnb

import (
	"context"
	"math"
	"slices"

	"github.com/dpsolve/dpsolve/disj"
	"github.com/dpsolve/dpsolve/simplex"
)

// polish solves for the continuous variables of a MILP's optimum once more, with its integers
// fixed and without the cuts. In the tree they followed integers that were only nearly whole.
func (t *tree) polish(ctx context.Context, r *Result) {
	m := t.model
	if r.Status != Optimal || t.fault != nil || len(m.Disjunctions) > 0 || t.opts.Lazy != nil || t.opts.NewPropagator != nil || t.opts.Cutoff != nil ||
		isLinear(m) || !slices.ContainsFunc(m.Vars, func(v disj.Var) bool { return !v.Integer }) || ctx.Err() != nil {
		return
	}
	lp := newLP(ctx, m)
	for j, v := range m.Vars {
		if v.Integer {
			lp.SetColumnBounds(j, t.values[j], t.values[j])
		}
	}
	if lp.Solve(ctx, simplex.Limits{}) != simplex.Optimal {
		return
	}
	x := slices.Clone(lp.Values())
	objective := t.internal(m.Objective(x))
	if satisfies(m, x) && objective <= t.best.load()+feasibility*max(1, math.Abs(objective)) {
		r.Values, r.Objective, r.Bound = x, m.Objective(x), m.Objective(x)
	}
}
