package packing

import (
	"math/big"

	"github.com/dpsolve/dpsolve/packing/internal/rect"
)

// maxWorth bounds the integer values of all copies together, leaving room for rounding each up.
const maxWorth = 1 << 49

// A valuation turns values into integers. Where their common factor is too small
// for that, it rounds them up to a coarser unit: a bound on the rounded values
// still holds for the true ones, though it may then never meet a layout.
type valuation struct {
	unit  *big.Rat
	total *big.Rat // of all copies, exactly
	worth int64    // of all copies, in units
}

func (it Item) value() *big.Rat {
	if it.Value != nil {
		return ratOf(*it.Value)
	}
	return new(big.Rat).Mul(ratOf(it.Length), ratOf(it.Width))
}

func (in *Instance) totalValue() *big.Rat {
	total := new(big.Rat)
	for _, it := range in.Items {
		total.Add(total, times(it.value(), int64(it.Count)))
	}
	return total
}

// appraise sets the candidates' integer values, which are all positive.
func appraise(candidates []candidate) valuation {
	v := valuation{unit: new(big.Rat), total: new(big.Rat)}
	values := make([]*big.Rat, len(candidates))
	for i, c := range candidates {
		values[i] = c.item.value()
		v.total.Add(v.total, times(values[i], int64(c.item.Count)))
		v.unit = commonMeasure(v.unit, values[i])
	}
	for times(v.unit, maxWorth).Cmp(v.total) < 0 {
		v.unit = times(v.unit, 10)
	}
	for i, value := range values {
		value.Quo(value, v.unit)
		c := &candidates[i]
		if c.kind.Value = new(big.Int).Quo(value.Num(), value.Denom()).Int64(); !value.IsInt() {
			c.kind.Value++
		}
		v.worth += c.kind.Value * int64(c.item.Count)
	}
	return v
}

// commonMeasure is the greatest common divisor of two rationals.
func commonMeasure(a, b *big.Rat) *big.Rat {
	left, right := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	return new(big.Rat).SetFrac(left.GCD(nil, nil, left, right), right.Mul(a.Denom(), b.Denom()))
}

// of returns a plan's true value, with each kind's members dealt out as the placer deals them.
func (v valuation) of(plan rect.Plan, g *grid) *big.Rat {
	placed := make([]int, len(g.kinds))
	for _, pattern := range plan {
		for _, p := range pattern.Layout {
			placed[p.Item] += pattern.Repeat
		}
	}
	sum := new(big.Rat)
	for kind, left := range placed {
		for _, it := range g.members[kind] {
			if n := min(left, it.Count); n > 0 {
				sum.Add(sum, times(it.value(), int64(n)))
				left -= n
			}
		}
	}
	return sum
}

// bound returns the most that a plan can be worth if at least leftOut units stay out.
func (v valuation) bound(leftOut int64) *big.Rat {
	if bound := times(v.unit, v.worth-leftOut); bound.Cmp(v.total) < 0 {
		return bound
	}
	return v.total
}
