package packing

import (
	"cmp"
	"math"
	"math/big"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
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

// value defaults to the area or the volume, exactly.
func (it Item) value() *big.Rat {
	if it.Value != nil {
		return ratOf(*it.Value)
	}
	sum := new(big.Rat)
	if it.Polygon != nil {
		sum = areaOf(it.Polygon)
		for _, hole := range it.Holes {
			sum.Sub(sum, areaOf(hole))
		}
		return sum
	}
	for _, part := range it.parts() {
		volume := new(big.Rat).Mul(ratOf(part.Length), ratOf(part.Width))
		sum.Add(sum, volume.Mul(volume, ratOf(cmp.Or(part.Height, 1))))
	}
	return sum
}

func areaOf(ring [][2]float64) *big.Rat {
	twice := new(big.Rat)
	for k, a := range ring {
		b := ring[(k+1)%len(ring)]
		twice.Add(twice, new(big.Rat).Mul(ratOf(a[0]), ratOf(b[1])))
		twice.Sub(twice, new(big.Rat).Mul(ratOf(b[0]), ratOf(a[1])))
	}
	return twice.Abs(twice.Quo(twice, big.NewRat(2, 1)))
}

// parts returns those of a box, or the rectangle or box itself.
func (it Item) parts() []Cuboid {
	if it.Parts != nil {
		return it.Parts
	}
	return []Cuboid{{Length: it.Length, Width: it.Width, Height: it.Height}}
}

// bulk is the area or the volume, roughly.
func (it Item) bulk() (sum float64) {
	if it.Polygon != nil {
		sum = math.Abs(geom.RingOf(it.Polygon).Area())
		for _, hole := range it.Holes {
			sum -= math.Abs(geom.RingOf(hole).Area())
		}
		return sum
	}
	for _, part := range it.parts() {
		sum += part.Length * part.Width * cmp.Or(part.Height, 1)
	}
	return sum
}

func (in *Instance) totalValue() *big.Rat {
	total := new(big.Rat)
	for _, it := range in.Items {
		total.Add(total, times(it.value(), int64(it.Count)))
	}
	return total
}

// appraise also returns the items' integer values.
func appraise(items []Item) (valuation, []int64) {
	v := valuation{unit: new(big.Rat), total: new(big.Rat)}
	values, worths := make([]*big.Rat, len(items)), make([]int64, len(items))
	for i, it := range items {
		values[i] = it.value()
		v.total.Add(v.total, times(values[i], int64(it.Count)))
		v.unit = commonMeasure(v.unit, values[i])
	}
	if v.unit.Sign() == 0 {
		v.unit.SetInt64(1)
	}
	for times(v.unit, maxWorth).Cmp(v.total) < 0 {
		v.unit = times(v.unit, 10)
	}
	for i, value := range values {
		value.Quo(value, v.unit)
		if worths[i] = new(big.Int).Quo(value.Num(), value.Denom()).Int64(); !value.IsInt() {
			worths[i]++
		}
		v.worth += worths[i] * int64(items[i].Count)
	}
	return v, worths
}

// commonMeasure is the greatest common divisor of two rationals.
func commonMeasure(a, b *big.Rat) *big.Rat {
	left, right := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	return new(big.Rat).SetFrac(left.GCD(nil, nil, left, right), right.Mul(a.Denom(), b.Denom()))
}

// bound returns the most that a plan can be worth if at least leftOut units stay out.
func (v valuation) bound(leftOut int64) *big.Rat {
	if bound := times(v.unit, v.worth-leftOut); bound.Cmp(v.total) < 0 {
		return bound
	}
	return v.total
}
