package bnb

// Bound propagation. A half that always holds, or whose term is chosen, tightens
// each of its variables against the others' bounds. A half of an open term that can
// no longer hold removes the term, and a disjunction's last term is chosen.

import "math"

const (
	// leastGain is the share of its range by which a bound that is not 0-1 must improve.
	// Smaller steps can go on for ever around a cycle of rows, which the LP settles at once.
	leastGain = 1e-3
	// largestBound keeps a deduction from giving an unbounded variable a bound that only hurts the LP.
	largestBound = 1e12
	// examinationsPerHalf ends one round of propagation that converges slowly.
	examinationsPerHalf = 30
)

// propagate runs to a fixed point under the objective's limit, and reports
// whether the domain survives. After a failure only undo may follow.
func (d *Domain) propagate(objectiveLimit float64) bool {
	d.culprit = -1
	if !math.IsInf(objectiveLimit, 1) && !d.examine(&half{entries: d.p.objective, limit: objectiveLimit, term: -1}) {
		return false
	}
	for head := 0; ; head++ {
		if len(d.decided) > 0 && !d.settle() {
			return false
		}
		if head == len(d.queue) || head > examinationsPerHalf*len(d.halves) || head%1024 == 1023 && d.ctx.Err() != nil {
			d.clearQueues()
			return true
		}
		h := d.queue[head]
		d.halves[h].queued = false
		if half := &d.p.halves[h]; !d.examine(half) {
			if half.term >= 0 {
				d.culprit = d.p.owner[int(half.term)-d.p.numVars]
			}
			return false
		}
	}
}

// settle leaves each decided disjunction with exactly one term.
func (d *Domain) settle() bool {
	for len(d.decided) > 0 {
		k := d.decided[len(d.decided)-1]
		d.decided = d.decided[:len(d.decided)-1]
		terms, chosen := d.p.terms[k], d.chosen[k]
		if chosen >= 0 && d.open[k] == 1 || chosen < 0 && d.open[k] > 1 {
			continue
		}
		alive := d.open[k] > 0
		for column := terms.from; column < terms.to && alive; column++ {
			if chosen >= 0 && column != chosen {
				alive = d.raise(upperSide(int(column)), 0)
			} else if chosen < 0 && d.Upper(int(column)) == 1 {
				d.raise(lowerSide(int(column)), 1)
			}
		}
		if !alive {
			d.culprit = k
			return false
		}
	}
	return true
}

func (d *Domain) examine(h *half) bool {
	if h.term >= 0 && d.Upper(int(h.term)) == 0 {
		return true
	}
	d.work += int64(len(h.entries))
	slack, size, unbounded := h.limit, 0.0, -1
	for k, e := range h.entries {
		least := e.weight * d.bound[e.side]
		switch {
		case least > -math.MaxFloat64:
			slack, size = slack-least, size+math.Abs(least)
		case unbounded >= 0:
			return true
		default:
			unbounded = k
		}
	}
	binds := h.term < 0 || d.Lower(int(h.term)) == 1
	tolerance := feasibility + rounding*size
	switch {
	case unbounded < 0 && slack < -tolerance:
		return !binds && d.raise(upperSide(int(h.term)), 0)
	case !binds:
		return true
	case unbounded >= 0:
		e := h.entries[unbounded]
		return d.deduce(e, 0, slack, tolerance)
	}
	slack = max(slack, 0)
	for _, e := range h.entries {
		least := d.bound[e.side]
		if -e.weight*(least+d.bound[e.side.opposite()]) > slack && !d.deduce(e, least, slack, tolerance) {
			return false
		}
	}
	return true
}

// deduce keeps an entry's side within slack/weight of least.
func (d *Domain) deduce(e entry, least, slack, tolerance float64) bool {
	if d.p.integer[e.side.column()] {
		slack += tolerance
	}
	most := least + slack/e.weight
	if math.Abs(most) > largestBound {
		return true
	}
	old := -d.bound[e.side.opposite()]
	if width := old - d.bound[e.side]; width < math.MaxFloat64 {
		if d.p.integer[e.side.column()] {
			most = math.Floor(most + integrality)
		}
		if old-most < leastGain*max(width, 1) {
			return true
		}
	} else if old-most < leastGain*max(math.Abs(most), 1) {
		return true
	}
	return d.raise(e.side.opposite(), -most)
}
