package sums

import (
	"math/bits"
	"slices"

	"github.com/dpsolve/dpsolve/packing/internal/wide"
)

// An Option is one way to take a copy of an item. A Size of 0 is no option.
type Option struct {
	Size  int64
	Worth float64
}

// An Item can be taken Count times, each time in one of its ways.
type Item struct {
	Options [2]Option
	Count   int
}

// A Knapsack finds the most worth within a capacity by dynamic programming. A
// capacity above its Steps is scaled down with all sizes rounded down, so the
// worth that it reports is never too low, and its choice may overfill a little.
type Knapsack struct {
	Steps int64
	// Work grows by about a unit for each nanosecond. The caller may reset it.
	Work int

	capacity int64
	best     []float64
	layers   []layer
	choices  []uint8 // by layer and step: 0, or 1 + the option taken
}

// A layer is a batch of copies of one item.
type layer struct {
	item, copies int
	steps        [2]int
}

// exactCopies is the most copies of an item with two options that are taken one by
// one. Beyond it each option has the whole count to itself.
const exactCopies = 8

func (k *Knapsack) steps(size int64) int {
	if k.capacity <= k.Steps {
		return int(size)
	}
	return int(wide.Mul(size, k.Steps).Div(k.capacity))
}

// Solve returns the most that the items are worth within the capacity.
func (k *Knapsack) Solve(items []Item, capacity int64) float64 {
	k.capacity, k.layers, k.choices = capacity, k.layers[:0], k.choices[:0]
	k.best = slices.Grow(k.best[:0], k.steps(capacity)+1)[:k.steps(capacity)+1]
	clear(k.best)
	for i, it := range items {
		var useful [2]int
		for o, option := range it.Options {
			if option.Size > 0 && option.Worth > 0 {
				useful[o] = int(min(int64(it.Count), capacity/option.Size))
			}
		}
		if copies := max(useful[0], useful[1]); min(useful[0], useful[1]) > 0 && copies <= exactCopies {
			for range int(min(int64(it.Count), capacity/min(it.Options[0].Size, it.Options[1].Size))) {
				k.addLayer(i, 1, it.Options)
			}
			continue
		}
		for o, left := range useful {
			var alone [2]Option
			alone[o] = it.Options[o]
			for batch := range bits.Len(uint(left)) {
				copies := min(1<<batch, left)
				left -= copies
				k.addLayer(i, copies, alone)
			}
		}
	}
	return k.best[len(k.best)-1]
}

func (k *Knapsack) addLayer(item, copies int, options [2]Option) {
	best, l := k.best, layer{item: item, copies: copies}
	var worth [2]float64
	for o, option := range options {
		if l.steps[o], worth[o] = len(best), option.Worth*float64(copies); option.Size > 0 {
			l.steps[o] = k.steps(option.Size * int64(copies))
		}
	}
	k.layers = append(k.layers, l)
	k.choices = append(k.choices, make([]uint8, len(best))...)
	choices := k.choices[len(k.choices)-len(best):]
	for c := len(best) - 1; c >= min(l.steps[0], l.steps[1]); c-- {
		most := best[c]
		if from := c - l.steps[0]; from >= 0 && best[from]+worth[0] > most {
			most, choices[c] = best[from]+worth[0], 1
		}
		if from := c - l.steps[1]; from >= 0 && best[from]+worth[1] > most {
			most, choices[c] = best[from]+worth[1], 2
		}
		best[c] = most
	}
	k.Work += 20 + 2*len(best)
}

// Within returns the most worth within a part of the capacity that was solved.
func (k *Knapsack) Within(room int64) float64 { return k.best[k.steps(room)] }

// Choice calls take for the copies that make up the worth [Knapsack.Within] a room.
func (k *Knapsack) Choice(room int64, take func(item, option, copies int)) {
	c := k.steps(room)
	for at, l := range slices.Backward(k.layers) {
		if choice := int(k.choices[at*len(k.best)+c]); choice > 0 {
			take(l.item, choice-1, l.copies)
			c -= l.steps[choice-1]
		}
	}
}
