package simplex

// Checks that rest on the LP's own numbers, and not on the accuracy of the basis:
// for any multipliers y, every feasible point has c·x = (c − Aᵀ·y)·x.

import "math"

// negligibleEntry is the size up to which a variable's share in a Farkas ray is taken for rounding.
const negligibleEntry = 1e-9

// dualBound returns a lower bound on the optimum from the current basis, under the true costs.
func (e *engine) dualBound() float64 {
	e.solveDuals(e.trueCost)
	for _, i := range e.rho.index { // a multiplier of the wrong sign would make the bound infinite
		if y, v := e.rho.value[i], e.n+int(i); y > 0 && math.IsInf(e.lower[v], -1) || y < 0 && math.IsInf(e.upper[v], 1) {
			e.rho.value[i] = 0
		}
	}
	e.at.clear()
	d := e.at.value
	defer clear(d)
	e.reduce(e.trueCost, d)
	bound, size := 0.0, 0.0
	for v, cost := range d {
		if cost == 0 {
			continue
		}
		at := e.lower[v]
		if cost < 0 {
			at = e.upper[v]
		}
		if math.Abs(at) >= hugeBound && math.Abs(cost) <= negligibleEntry {
			at = e.x[v]
		}
		bound, size = bound+cost*at, size+math.Abs(cost*at)
	}
	if math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound - relativeError*size
}

// rowProvesInfeasible reports whether pivotRow·x = 0 cannot hold within the bounds.
func (e *engine) rowProvesInfeasible() bool {
	var least, most, leastSize, mostSize float64
	for _, v := range e.pivotRow.index {
		alpha := e.pivotRow.value[v]
		low, high := alpha*e.lower[v], alpha*e.upper[v]
		if alpha < 0 {
			low, high = high, low
		}
		if math.Abs(alpha) <= negligibleEntry && math.IsInf(low, 0) {
			low = 0
		}
		if math.Abs(alpha) <= negligibleEntry && math.IsInf(high, 0) {
			high = 0
		}
		least, leastSize = least+low, leastSize+math.Abs(low)
		most, mostSize = most+high, mostSize+math.Abs(high)
	}
	return least > negligibleEntry+relativeError*leastSize || most < -negligibleEntry-relativeError*mostSize
}

// confirmOptimal takes a basis that looks primal and dual feasible, and sets the
// bound if its duals are accurate and its two objectives agree.
func (e *engine) confirmOptimal() bool {
	var primal, dual, size float64
	for v, x := range e.x {
		term := e.trueCost[v] * x
		primal, size = primal+term, size+math.Abs(term)
		if e.standings[v].place != basic {
			dual += e.d[v] * x
		} else if math.Abs(e.d[v]) > 10*dualTolerance {
			return false
		}
	}
	if !(math.Abs(primal-dual) <= agreement*(1+size)) {
		return false
	}
	e.bound = primal
	return true
}
