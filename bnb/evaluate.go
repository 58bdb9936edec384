package bnb

import (
	"context"
	"math"
	"slices"

	"github.com/dpsolve/dpsolve/disj"
	"github.com/dpsolve/dpsolve/simplex"
)

// A verdict is what an attempt to branch came to.
type verdict int

const (
	satisfied verdict = iota // the point needs no branching
	settled                  // the node has children, or needs none
	changed                  // its domain or its rows changed, so it must be solved again
)

// evaluate settles the current node: it is pruned, gives a solution, or gets a frame.
func (w *worker) evaluate(bound float64) {
	for first := true; ; first = false {
		status, lpBound := w.relax(0)
		if first {
			w.learn(status, lpBound)
		}
		switch status {
		case simplex.Infeasible, simplex.CutOff:
			return
		case simplex.Stopped:
			w.abandon(max(bound, lpBound))
			return
		case simplex.Failed, simplex.Unbounded:
			w.branchBlind(bound, status == simplex.Unbounded)
			return
		case simplex.Optimal:
		}
		bound = max(bound, lpBound)
		mark := len(w.domain.trail)
		if w.fixByReducedCost(lpBound); len(w.domain.trail) > mark && !w.tighten(w.limit()) {
			return
		}
		if w.outsideDomain(mark) {
			continue
		}
		result := w.branch(bound, lpBound)
		if result == satisfied {
			result = w.accept(bound)
		}
		if result == settled {
			return
		}
	}
}

// tighten propagates the rows and the caller's knowledge, and reports whether the node survives.
func (w *worker) tighten(limit float64) bool {
	// A propagator that keeps finding a little more must not hold up the LP.
	const rounds = 20
	for range rounds {
		if !w.domain.propagate(limit) {
			return false
		}
		before := len(w.domain.trail)
		if w.propagator != nil && !w.propagator(w.domain) {
			return false
		}
		if len(w.domain.trail) == before {
			return true
		}
	}
	return w.domain.propagate(limit)
}

// relax propagates and solves the LP, within so many iterations if that is not 0.
// After Optimal the point is in x.
func (w *worker) relax(iterations int) (simplex.Status, float64) {
	limit := w.limit()
	if !w.tighten(limit) {
		return simplex.Infeasible, math.Inf(1)
	}
	if known := w.numLazy.Load(); known > w.lazySeen {
		w.lp.addLazy(w.lazyRows())
		w.lazySeen = known
	}
	limits := simplex.Limits{Cutoff: limit, HasCutoff: !math.IsInf(limit, 1), Iterations: iterations}
	status, bound := w.lp.solve(w.ctx, limits)
	if _, isDense := w.lp.(*dense); isDense && status == simplex.Failed {
		w.replaceDense()
		status, bound = w.lp.solve(w.ctx, limits)
	}
	if bound > limit {
		return simplex.CutOff, bound
	}
	if status == simplex.Optimal {
		for j, v := range w.lp.values()[:len(w.x)] {
			w.x[j], w.signed[2*j], w.signed[2*j+1] = v, v, -v
		}
	}
	return status, bound
}

// replaceDense moves to the sparse simplex, which scales and refactorises.
func (w *worker) replaceDense() {
	w.pastIterations = w.iterations()
	w.lp = newSparse(w.domain, newLP(context.Background(), w.p.model), w.p.model, true)
	w.lp.addLazy(w.lazyRows())
	w.lp.save(len(w.frames) + 1)
}

// accept takes a point at which nothing needs branching, within the tolerances.
func (w *worker) accept(bound float64) verdict {
	point := w.rounded(w.x)
	if !satisfies(w.model, point) {
		// A large coefficient has magnified a tiny fraction, or the LP is inaccurate.
		if j := w.leastIntegral(); j >= 0 {
			w.splitAt(j, w.x[j], bound)
		} else {
			w.branchBlind(bound, false)
		}
		return settled
	}
	if w.offer(w, point) {
		return settled
	}
	if w.numLazy.Load() > w.lazySeen {
		return changed
	}
	w.branchBlind(bound, false) // the LP holds the lazy row, but not accurately enough
	return settled
}

// rounded returns x within the model's bounds, with its integers exact.
func (w *worker) rounded(x []float64) []float64 {
	point := slices.Clone(x)
	for j, v := range w.model.Vars {
		if point[j] = min(max(point[j], v.Lower), v.Upper); v.Integer {
			point[j] = math.Round(point[j]) + 0 // adding 0 turns −0 into 0
		}
	}
	return point
}

func (w *worker) leastIntegral() int {
	best, farthest := -1, 0.0
	for _, j := range w.p.integers {
		v := w.x[j]
		if distance := math.Abs(v - math.Round(v)); distance > farthest && w.domain.Lower(j) < v && v < w.domain.Upper(j) {
			best, farthest = j, distance
		}
	}
	return best
}

// branchBlind branches without a point, on anything still open. With nothing
// open, a node whose LP failed is abandoned: it keeps the search from claiming a proof.
func (w *worker) branchBlind(bound float64, unbounded bool) {
	d := w.domain
	if k := slices.Index(d.chosen, -1); k >= 0 {
		w.splitDisjunction(int32(k), bound)
		return
	}
	if unbounded {
		w.settleUnbounded()
		return
	}
	for _, j := range w.p.integers {
		if width := d.Upper(j) - d.Lower(j); width > 0 && width < largestBound {
			w.splitAt(j, math.Floor(d.Lower(j)+width/2)+0.5, bound)
			return
		}
	}
	w.abandon(bound)
}

// settleUnbounded handles an unbounded LP with every term chosen. With rational
// data the node is then unbounded if it has any solution at all (Meyer's theorem).
func (w *worker) settleUnbounded() {
	if w.opts.Lazy != nil { // a row that is still unknown may bound it
		w.abandon(math.Inf(-1))
		return
	}
	node := &disj.Model{Vars: slices.Clone(w.p.model.Vars), Rows: slices.Clone(w.p.model.Rows)}
	for j := range node.Vars {
		v := &node.Vars[j]
		v.Cost, v.Lower, v.Upper = 0, w.domain.Lower(j), w.domain.Upper(j)
	}
	for k, d := range w.p.model.Disjunctions {
		node.AddRow(d.Terms[w.domain.Chosen(k)]...)
	}
	switch result, _ := Solve(w.ctx, node, Options{NodeLimit: w.opts.NodeLimit}); {
	case result.Values != nil:
		w.declareUnbounded()
	case result.Status != Infeasible:
		w.abandon(math.Inf(-1))
	}
}

// fixByReducedCost bounds each integer variable by what it would cost to move it.
func (w *worker) fixByReducedCost(objective float64) {
	lp, isSparse := w.lp.(*sparse)
	room := w.limit() - objective
	if !isSparse || math.IsInf(room, 1) || len(w.p.integers) == 0 {
		return
	}
	room = max(0, room) + feasibility*(1+math.Abs(objective))
	costs, d := lp.lp.ReducedCosts(), w.domain
	for _, j := range w.p.integers {
		lower, upper := d.Lower(j), d.Upper(j)
		if cost := costs[j]; math.Abs(cost)*(upper-lower) > room {
			if cost > feasibility && w.x[j] <= lower+integrality {
				d.Tighten(j, lower, lower+room/cost)
			} else if cost < -feasibility && w.x[j] >= upper-integrality {
				d.Tighten(j, upper+room/cost, upper)
			}
		}
	}
}

// outsideDomain reports whether the changes since the trail had this length have cut off the LP point.
func (w *worker) outsideDomain(mark int) bool {
	return slices.ContainsFunc(w.domain.trail[mark:], func(c change) bool {
		column := c.side.column()
		if column >= w.p.numVars {
			return c.side == lowerSide(column)
		}
		return w.signed[c.side] < w.domain.bound[c.side]-rounding
	})
}
