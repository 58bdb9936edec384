package packing

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/dpsolve/dpsolve/disj"
	"github.com/dpsolve/dpsolve/packing/internal/anytime"
	"github.com/dpsolve/dpsolve/packing/internal/bins"
	"github.com/dpsolve/dpsolve/packing/internal/rect"
)

// A sheetProblem is GoalBins or GoalValue for rectangles.
type sheetProblem struct {
	*grid
	in         *Instance
	sheets     rect.Sheets
	containers []Container // of each kind of stock
	costUnit   *big.Rat
	values     valuation
	reason     string // why it is plainly infeasible
}

func newSheetProblem(in *Instance, u units) *sheetProblem {
	p := &sheetProblem{in: in}
	w, room, weighs := newWorkspace(in.Rules, u.size), in.room(), in.limitsWeight()
	var candidates []candidate
	for _, it := range in.Items {
		c, reason := w.candidate(it, in.Containers)
		if reason != "" && in.Goal == GoalBins {
			p.reason = reason
			return p
		}
		if worthless := in.Goal == GoalValue && it.Value != nil && *it.Value == 0; reason != "" || worthless {
			continue
		}
		if c.item.Count = it.copiesIn(room); weighs {
			c.kind.Weight = u.weight.ticks(it.Weight)
		}
		candidates = append(candidates, c)
	}
	if len(candidates) == 0 {
		return p
	}
	if in.Goal == GoalValue {
		p.values = appraise(candidates)
	}
	p.grid = newGrid(w, candidates, in.Rules.lengthwise())
	p.sheets = rect.Sheets{
		Items: p.kinds, Cuts: rectCuts[in.Rules.Cuts], Optional: in.Goal == GoalValue,
		LengthUnit: p.stepX, WidthUnit: p.stepY,
	}
	p.takeStock(u)
	return p
}

// takeStock lists the containers that hold some item, in an order of their own.
func (p *sheetProblem) takeStock(u units) {
	var copies int
	var weight, costStep int64
	for _, kind := range p.kinds {
		copies, weight = copies+kind.Count, weight+kind.Weight*int64(kind.Count)
	}
	containers := slices.Clone(p.in.Containers)
	slices.SortStableFunc(containers, func(a, b Container) int {
		return cmp.Or(cmp.Compare(b.Length, a.Length), cmp.Compare(b.Width, a.Width), cmp.Compare(*a.Cost, *b.Cost))
	})
	for _, c := range containers {
		sheet := rect.Sheet{Count: c.available(copies), MaxWeight: weight}
		sheet.Length, sheet.Width = p.steps(p.room(c.Length), p.room(c.Width))
		if c.MaxWeight > 0 {
			sheet.MaxWeight = min(weight, u.weight.ticks(c.MaxWeight))
		}
		if !p.sheets.Optional {
			sheet.Cost = u.cost.ticks(*c.Cost)
		}
		if slices.ContainsFunc(p.kinds, sheet.Holds) {
			p.sheets.Stock, p.containers = append(p.sheets.Stock, sheet), append(p.containers, c)
			costStep = gcd(sheet.Cost, costStep)
		}
	}
	costStep = max(1, costStep)
	for k := range p.sheets.Stock {
		p.sheets.Stock[k].Cost /= costStep
	}
	p.costUnit = u.cost.rat(costStep)
}

func (p *sheetProblem) solve(ctx context.Context, j job) (outcome, error) {
	solve := func(s *anytime.Search[rect.Plan]) error {
		bins.Solve(s, &p.sheets)
		return nil
	}
	if !j.auto() {
		model, err := modelFor(binModels, j.Model, p.in.Goal)
		if err != nil {
			return outcome{}, err
		}
		solve = func(s *anytime.Search[rect.Plan]) error { return model.solve(s, &p.sheets, j.exact()) }
	}
	switch {
	case p.reason != "":
		return outcome{reason: p.reason}, nil
	case p.grid == nil: // nothing of value fits
		return outcome{objective: new(big.Rat), bound: new(big.Rat), bins: func() []bin { return nil }}, nil
	}
	return driver[rect.Plan]{ceiling: math.MaxInt64, translate: p.translate, solve: func(s *anytime.Search[rect.Plan]) error {
		if j.Start != nil {
			plan := p.plan(j.Start.Placements)
			s.Offer(p.sheets.Objective(plan), plan)
		}
		return solve(s)
	}}.run(ctx, j)
}

func (p *sheetProblem) plan(placements []Placement) rect.Plan {
	layouts, containers := p.layouts(placements)
	plan := make(rect.Plan, len(layouts))
	for k, layout := range layouts {
		sheet := slices.IndexFunc(p.containers, func(c Container) bool { return c.ID == containers[k] })
		plan[k] = rect.Pattern{Sheet: sheet, Repeat: 1, Layout: layout}
	}
	return plan
}

func (p *sheetProblem) translate(state anytime.State[rect.Plan]) outcome {
	if state.Lower == anytime.Infinite {
		return outcome{reason: p.shortage()}
	}
	o := outcome{bins: func() []bin { return p.bins(state.Layout) }}
	if p.sheets.Optional {
		// Without a layout, the empty plan is one.
		o.objective, o.bound = p.values.of(state.Layout, p.grid), p.values.bound(state.Lower)
		return o
	}
	if o.bound = times(p.costUnit, state.Lower); state.Upper != anytime.Infinite {
		o.objective = times(p.costUnit, state.Upper)
	}
	return o
}

func (p *sheetProblem) bins(plan rect.Plan) []bin {
	var used []bin
	place := p.placer()
	for _, pattern := range plan {
		c := p.containers[pattern.Sheet]
		for n := 0; n < pattern.Repeat && len(pattern.Layout) > 0; n++ {
			used = append(used, bin{container: c, material: p.members[0][0].Material, length: c.Length, placements: place(pattern.Layout)})
		}
	}
	return used
}

// shortage explains a proof that the stock runs out. It can only do so where it has a count.
func (p *sheetProblem) shortage() string {
	var counted []string
	for _, c := range p.containers {
		if c.Count > 0 {
			counted = append(counted, fmt.Sprintf("%d of %q", c.Count, c.ID))
		}
	}
	return fmt.Sprintf("the stock count is too low: each item fits on its own, but together they need more than %s", strings.Join(counted, " and "))
}

func (p *sheetProblem) formulate(opts *Options) (*disj.Model, error) {
	model, err := modelFor(binModels, opts.Model, p.in.Goal)
	if err != nil {
		return nil, err
	}
	if p.reason != "" {
		return nil, fmt.Errorf("%w: %s", ErrInfeasible, p.reason)
	}
	m, err := model.formulate(&p.sheets, opts.exact())
	if err != nil {
		return nil, refusal(err)
	}
	unit, _ := p.costUnit.Float64()
	rescaleObjective(m, unit, 0)
	return m, nil
}
