package packing

import (
	"fmt"
	"time"

	"github.com/dpsolve/dpsolve/disj"
)

// Options steer [Solve]. The zero value runs Auto on all cores until it has a
// proof or the context ends.
type Options struct {
	// Model defaults to Auto.
	Model Model
	// Relaxation is the LP at each node of a named model. It defaults to disj.None.
	Relaxation disj.Relaxation
	// Plain gives a named model nothing but an upper bound from a shelf layout,
	// so that formulations can be compared as their papers compare them.
	Plain bool
	// OrderByArea adds the rows that order bins by the area used, in the bin models that have them.
	OrderByArea bool

	// TimeLimit ends the search; 0 is no limit. A first layout is built even after it.
	TimeLimit time.Duration
	// NodeLimit ends a named model's search; 0 is no limit.
	NodeLimit int64
	// Gap ends the search once the function [Gap] is at most this.
	Gap float64
	// MemoryLimit, in bytes, makes a named model's search go depth-first rather than
	// keep more open nodes than a quarter of it. It defaults to 1 GB.
	MemoryLimit int64
	// Threads defaults to GOMAXPROCS. One thread with one Seed repeats exactly,
	// up to the point where a time limit stops it.
	Threads int
	Seed    uint64

	// Start is a layout to begin from. Only its Placements are read, and they must be valid.
	Start *Solution
	// OnProgress gets each better layout and bound, one call at a time. The
	// search waits for it.
	OnProgress func(Progress)
}

// Progress is the state of a running search.
type Progress struct {
	Elapsed time.Duration
	// Objective is empty until there is a layout.
	Objective, Bound Decimal

	solution func() (*Solution, error)
}

// Solution builds and verifies the solution as it stood. It may be called at any time.
func (p Progress) Solution() (*Solution, error) { return p.solution() }

// maxThreads is far above any core count; each thread holds its own copy of a search's state.
const maxThreads = 1024

func (o *Options) check() error {
	var threads error
	if o.Threads < 0 || o.Threads > maxThreads {
		threads = section("threads").fault(fmt.Sprintf("must be from 1 to %d, not %d", maxThreads, o.Threads))
	}
	err := first(
		oneOf(section("model"), o.Model, Models()...),
		oneOf(section("relaxation"), o.Relaxation, disj.None, disj.BM, disj.MBM, disj.HR),
		notNegative(section("time limit"), o.TimeLimit.Seconds()),
		notNegative(section("node limit"), float64(o.NodeLimit)),
		notNegative(section("memory limit"), float64(o.MemoryLimit)),
		notNegative(section("gap"), o.Gap),
		threads,
	)
	if err == nil && o.auto() && (o.Plain || o.OrderByArea || o.NodeLimit > 0 || o.Relaxation != "" && o.Relaxation != disj.None) {
		return section("model").fault("auto takes no relaxation, node limit, plain or order by area; name a model, such as s2")
	}
	return err
}

func (o *Options) auto() bool { return o.Model == "" || o.Model == Auto }
