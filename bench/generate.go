// Package bench generates random instances, and measures solvers on instances.
package bench

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/dpsolve/dpsolve/packing"
)

// A Family is a distribution of instances.
type Family string

// The families.
const (
	// Strip is that of Trespalacios and Grossmann: 5 to 14 items of length 1 to 5
	// and width 2 to 5, on a strip of width 10 to 20.
	Strip Family = "strip"
)

// maxItems is the most copies that package packing takes.
const maxItems = 1_000_000

type dice struct{ *rand.Rand }

func (d dice) between(least, most int) float64 { return float64(least + d.IntN(most-least+1)) }

// A family has a range for the number of items, an instance without them, and a way to draw one.
type family struct {
	least, most int
	frame       func(dice) packing.Instance
	item        func(dice) packing.Item
}

var families = map[Family]family{
	Strip: {
		5, 14,
		func(d dice) packing.Instance {
			return packing.Instance{Goal: packing.GoalLength, Containers: []packing.Container{{ID: "strip", Width: d.between(10, 20)}}}
		},
		func(d dice) packing.Item { return packing.Item{Length: d.between(1, 5), Width: d.between(2, 5)} },
	},
}

// Families returns every family's name.
func Families() []Family { return slices.Sorted(maps.Keys(families)) }

// Generate draws an instance with so many items, or with a number from the
// family's own range if that is 0. The same arguments give the same instance.
func Generate(name Family, items int, seed uint64) (*packing.Instance, error) {
	f, known := families[name]
	if !known {
		return nil, fmt.Errorf("the families are %q, not %q", Families(), name)
	}
	if items < 0 || items > maxItems {
		return nil, fmt.Errorf("the number of items must be from 1 to %d, not %d", maxItems, items)
	}
	d := dice{rand.New(rand.NewPCG(seed, 0))}
	if drawn := int(d.between(f.least, f.most)); items == 0 {
		items = drawn
	}
	in := f.frame(d)
	in.Name = fmt.Sprintf("%s-n%d-s%d", name, items, seed)
	for k := range items {
		it := f.item(d)
		it.ID = fmt.Sprintf("p%d", k+1)
		in.Items = append(in.Items, it)
	}
	return &in, nil
}
