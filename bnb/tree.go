package bnb

// What the threads share: the best solution, the open nodes that no thread holds,
// and the lazy rows. A thread searches depth-first from a node that it takes, and
// hands its shallowest nodes back when another thread is idle.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/emirpasic/gods/trees/binaryheap"

	"github.com/dpsolve/dpsolve/disj"
)

// A node is a list of decisions from the root.
type node struct {
	decisions []change
	bound     float64
	start     *warmStart
	serial    int64
}

type tree struct {
	ctx   context.Context
	stop  context.CancelFunc
	model *disj.Model
	opts  *Options
	// step divides the objective of every solution, or is 0. Inside the package an
	// objective is one to minimise, without the offset.
	step float64

	best    atomicFloat
	hungry  atomic.Bool  // a thread waits, and no node is open
	numLazy atomic.Int64 // len(lazy)

	mu      sync.Mutex
	wake    sync.Cond
	values  []float64
	lazy    []disj.Row
	open    *binaryheap.Heap
	serial  int64
	held    []float64 // by thread: a bound on the nodes that it holds
	waiting int
	// abandoned is a bound on the nodes given up, to a limit or to numerical failure.
	abandoned, proved float64
	unbounded         bool
	nodes, iterations int64
	fault             error
}

type atomicFloat struct{ bits atomic.Uint64 }

func (f *atomicFloat) load() float64   { return math.Float64frombits(f.bits.Load()) }
func (f *atomicFloat) store(v float64) { f.bits.Store(math.Float64bits(v)) }

func newTree(ctx context.Context, model *disj.Model, opts *Options) *tree {
	t := &tree{model: model, opts: opts, step: objectiveStep(model), abandoned: math.Inf(1), proved: math.Inf(-1)}
	t.ctx, t.stop = context.WithCancel(ctx)
	t.wake.L = &t.mu
	t.best.store(math.Inf(1))
	t.held = slices.Repeat([]float64{math.Inf(1)}, max(1, opts.Threads))
	t.open = binaryheap.NewWith(func(left, right any) int {
		a, b := left.(*node), right.(*node)
		return cmp.Or(cmp.Compare(a.bound, b.bound), cmp.Compare(b.serial, a.serial))
	})
	return t
}

func (t *tree) run() {
	t.held[0] = math.Inf(-1)
	var threads sync.WaitGroup
	defer threads.Wait()
	t.guard(func() {
		first := t.prepareRoot()
		if first == nil {
			return
		}
		for id := 1; id < len(t.held) && t.ctx.Err() == nil; id++ {
			w := first.fork(id)
			threads.Go(func() { t.guard(w.work) })
		}
		first.work()
	})
}

// guard ends the search on a panic. The thread's bound stays in held, so the result stays true.
func (t *tree) guard(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			t.fail(fmt.Errorf("bnb: the search failed: %v\n%s", cause, debug.Stack()))
		}
	}()
	work()
}

func (t *tree) fail(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.fault = cmp.Or(t.fault, err)
	t.stop()
	t.wake.Broadcast()
}

// internal and external convert an objective from and to the model's sense.
func (t *tree) internal(v float64) float64 { return sense(t.model) * (v - t.model.Offset) }
func (t *tree) external(v float64) float64 { return sense(t.model)*v + t.model.Offset }

// incumbent returns the objective to beat.
func (t *tree) incumbent() float64 {
	if t.opts.Cutoff != nil {
		if elsewhere := t.opts.Cutoff(); !math.IsInf(elsewhere, 0) {
			return min(t.best.load(), t.internal(elsewhere))
		}
	}
	return t.best.load()
}

// optimality is the relative improvement that is not worth a search.
const optimality = 1e-7

// limit returns the largest bound at which a node can still beat the incumbent.
func (t *tree) limit() float64 {
	incumbent := t.incumbent()
	switch {
	case math.IsInf(incumbent, 1):
		return incumbent
	case t.step > 0:
		// A cutoff need not be a multiple of the step, and then the multiple just below it beats it.
		const ulps = 4e-16
		steps := incumbent / t.step
		next := min(math.Ceil(steps-ulps*math.Abs(steps)), math.Round(t.best.load()/t.step))
		return (next-1)*t.step + t.allowance(incumbent)
	}
	// Ten times the tolerance of a row, or the incumbent itself would pass for an improvement.
	return incumbent - max(10*feasibility, optimality*math.Abs(incumbent))
}

// allowance is how far an LP's error may lift a bound above a multiple of the step.
func (t *tree) allowance(bound float64) float64 {
	return min(t.step/2, 1e-4*t.step+optimality*math.Abs(bound))
}

func (t *tree) roundUp(bound float64) float64 {
	if t.step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	return math.Ceil((bound-t.allowance(bound))/t.step) * t.step
}

// take returns the open node with the least bound, waiting for one while any
// thread is at work. It returns nil when the search is over.
func (t *tree) take(w *worker) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.held[w.id] = math.Inf(1)
	t.collect(w)
	for t.ctx.Err() == nil {
		if top, some := t.open.Pop(); some {
			if n := top.(*node); n.bound <= t.limit() {
				t.held[w.id] = n.bound
				t.hungry.Store(t.waiting > t.open.Size())
				return n
			}
			t.open.Clear()
		}
		if t.waiting == len(t.held)-1 {
			t.stop()
			break
		}
		t.waiting++
		t.hungry.Store(true)
		t.wake.Wait()
		t.waiting--
	}
	t.wake.Broadcast()
	return nil
}

func (t *tree) give(nodes ...*node) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, n := range nodes {
		t.serial++
		n.serial = t.serial
		t.open.Push(n)
	}
	t.hungry.Store(t.waiting > t.open.Size())
	t.wake.Broadcast()
}

// frontier returns the number of open nodes and the least of their bounds.
func (t *tree) frontier() (size int, bound float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.open.Size(), t.openBound()
}

func (t *tree) openBound() float64 {
	if top, some := t.open.Peek(); some {
		return top.(*node).bound
	}
	return math.Inf(1)
}

// abandon records that nodes with this bound will never be searched.
func (t *tree) abandon(bound float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.abandoned = min(t.abandoned, bound)
}

func (t *tree) declareUnbounded() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.unbounded = true
	t.stop()
}

func (t *tree) lazyRows() []disj.Row {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.lazy
}

// offer takes a point that satisfies the model. It reports false if a lazy row cuts it off.
func (t *tree) offer(w *worker, x []float64) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	objective := t.internal(t.model.Objective(x))
	if !allHold(t.lazy, x) {
		return false
	}
	if objective >= t.incumbent() {
		return true
	}
	if t.opts.Lazy != nil {
		rows := t.opts.Lazy(x)
		if err := (&disj.Model{Vars: t.model.Vars, Rows: rows}).Validate(); err != nil {
			t.fault = cmp.Or(t.fault, fmt.Errorf("a lazy row: %w", err))
			t.stop()
			return false
		}
		t.lazy = append(t.lazy, rows...)
		t.numLazy.Store(int64(len(t.lazy)))
		if !allHold(rows, x) {
			return false
		}
	}
	t.values = slices.Clone(x)
	t.best.store(objective)
	t.collect(w)
	t.announce(t.values)
	return true
}

// report takes a thread's counts and the bound on what it holds, and returns how
// many more nodes the search may have.
func (t *tree) report(w *worker, bound float64) int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.held[w.id] = bound
	t.collect(w)
	t.announce(nil)
	if t.opts.NodeLimit == 0 {
		return math.MaxInt64
	}
	return t.opts.NodeLimit - t.nodes
}

func (t *tree) collect(w *worker) {
	now := tally{w.nodes, w.iterations()}
	t.nodes, t.iterations = t.nodes+now.nodes-w.reported.nodes, t.iterations+now.iterations-w.reported.iterations
	w.reported = now
}

func (t *tree) announce(values []float64) {
	event := t.state()
	event.Values = values
	incumbent := t.external(t.incumbent())
	if t.opts.Gap > 0 && !math.IsInf(incumbent, 0) && math.Abs(incumbent-event.Bound) <= t.opts.Gap*math.Abs(incumbent) {
		t.stop()
	}
	if t.opts.OnProgress != nil {
		t.opts.OnProgress(event)
	}
}

// unsearched returns a bound on all that has not been searched.
func (t *tree) unsearched() float64 {
	return min(t.abandoned, t.openBound(), slices.Min(t.held))
}

func (t *tree) state() Event {
	bound := t.incumbent()
	if unsearched := t.unsearched(); unsearched <= t.limit() {
		bound = min(bound, t.roundUp(unsearched))
	}
	t.proved = min(max(t.proved, bound), t.incumbent())
	return Event{Objective: t.external(t.best.load()), Bound: t.external(t.proved), Nodes: t.nodes, LPIterations: t.iterations}
}

func (t *tree) result() Result {
	r := Result{Event: t.state()}
	r.Values = t.values
	closed := t.proved >= t.incumbent()
	switch {
	case t.unbounded:
		r.Status, r.Bound = Unbounded, t.external(math.Inf(-1))
	case closed && t.values != nil && t.best.load() <= t.incumbent():
		r.Status = Optimal
	case closed && math.IsInf(t.proved, 1):
		r.Status = Infeasible
	case closed:
		r.Status = NoBetter
	case t.values != nil:
		r.Status = Feasible
	default:
		r.Status = Unknown
	}
	return r
}
