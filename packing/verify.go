package packing

// The judge. It works from the instance and the solution alone, in exact
// arithmetic, and knows nothing of grids, kinds or solvers.

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/dpsolve/dpsolve/packing/internal/saw"
)

// Verify checks that a solution's layout obeys every rule of the instance, that
// its cuts can be followed, that its objective is the layout's, and that its
// status and bound do not contradict that. It cannot check that a bound is true.
// It returns an [*InputError] for the first fault, or for a solution without a layout.
func Verify(instance *Instance, solution *Solution) error {
	in, u, err := instance.checked()
	if err != nil {
		return err
	}
	if solution == nil {
		return &InputError{Cause: "there is no solution"}
	}
	return verify(in, u, solution)
}

func verify(in *Instance, u units, s *Solution) error {
	if !s.hasLayout() {
		return section("status").fault(fmt.Sprintf("is %q, so there is no layout to check", s.Status))
	}
	j, err := verifyLayout(in, u, s.Placements)
	if err != nil {
		return err
	}
	if stated := s.Objective.rat(); stated == nil || stated.Cmp(j.objective) != 0 {
		return section("objective").fault(fmt.Sprintf("is %q, but the placements give %s", s.Objective, decimalOf(j.objective)))
	}
	slack := 1 // positive while the bound leaves room for a better layout
	if bound := s.Bound.rat(); bound != nil && in.Goal == GoalValue {
		slack = bound.Cmp(j.objective)
	} else if bound != nil {
		slack = j.objective.Cmp(bound)
	}
	switch {
	case slack < 0:
		return section("bound").fault(fmt.Sprintf("%s cuts off the solution's own objective %s", s.Bound, s.Objective))
	case slack > 0 && s.Status == Optimal:
		return section("status").fault("is optimal, but the bound does not meet the objective")
	}
	return j.checkSheets(s.Sheets)
}

// A judge checks the placements of one solution.
type judge struct {
	workspace
	in         *Instance
	units      units
	placements []Placement
	items      map[string]*Item
	containers map[string]*Container
	objective  *big.Rat
	bins       map[binID]checkedBin
}

type binID struct {
	container string
	number    int
}

type checkedBin struct {
	sheet saw.Box
	parts []saw.Box
}

// byBin returns the indices of the placements in each bin, in order of first appearance.
func byBin(placements []Placement) [][]int {
	var bins [][]int
	index := map[binID]int{}
	for k, p := range placements {
		id := binID{p.Container, p.Bin}
		b, seen := index[id]
		if !seen {
			b, bins = len(bins), append(bins, nil)
			index[id] = b
		}
		bins[b] = append(bins[b], k)
	}
	return bins
}

func placement(k int) place { return place{list: "placements", index: k} }

func verifyLayout(in *Instance, u units, placements []Placement) (*judge, error) {
	j := &judge{
		in: in, units: u, placements: placements, objective: new(big.Rat), bins: map[binID]checkedBin{},
		items: make(map[string]*Item, len(in.Items)), containers: map[string]*Container{},
	}
	for i := range in.Items {
		j.items[in.Items[i].ID] = &in.Items[i]
	}
	for i := range in.Containers {
		j.containers[in.Containers[i].ID] = &in.Containers[i]
	}
	if err := first(j.checkCopies(), j.chooseScale()); err != nil {
		return nil, err
	}
	type stock struct{ container, material string }
	used := map[stock]int{}
	for _, content := range byBin(placements) {
		p := placements[content[0]]
		c, material := j.containers[p.Container], j.items[p.Item].Material
		used[stock{c.ID, material}]++
		n := used[stock{c.ID, material}]
		if c.Count > 0 && n > c.Count {
			return nil, placement(content[0]).at("bin").fault(fmt.Sprintf("uses more than the %d of container %q", c.Count, c.ID))
		}
		if n == 1 && !slices.ContainsFunc(in.stockFor(material), func(own Container) bool { return own.ID == c.ID }) {
			return nil, placement(content[0]).at("container").fault(fmt.Sprintf("%q is not stock for material %q", c.ID, material))
		}
		if err := j.checkBin(c, material, content); err != nil {
			return nil, err
		}
	}
	return j, nil
}

// checkCopies checks names, sizes and counts, and adds up the value.
func (j *judge) checkCopies() error {
	placed := make(map[*Item]int, len(j.items))
	for k, p := range j.placements {
		it := j.items[p.Item]
		switch {
		case it == nil:
			return placement(k).at("item").fault(fmt.Sprintf("the instance has no item %q", p.Item))
		case j.containers[p.Container] == nil:
			return placement(k).at("container").fault(fmt.Sprintf("the instance has no container %q", p.Container))
		case p.Bin < 0:
			return placement(k).at("bin").fault("must not be negative")
		}
		if size := [2]float64{p.Length, p.Width}; size != [2]float64{it.Length, it.Width} && (!it.Rotate || size != [2]float64{it.Width, it.Length}) {
			return placement(k).fault(fmt.Sprintf("item %q may not lie as %s × %s", it.ID, text(p.Length), text(p.Width)))
		}
		placed[it]++
	}
	for i := range j.in.Items {
		it := &j.in.Items[i]
		if n := placed[it]; n > it.Count || n < it.Count && j.in.Goal != GoalValue {
			return section("placements").fault(fmt.Sprintf("item %q is placed %d times, and its count is %d", it.ID, n, it.Count))
		} else if n > 0 && j.in.Goal == GoalValue {
			j.objective.Add(j.objective, times(it.value(), int64(n)))
		}
	}
	return nil
}

// chooseScale allows for positions that are finer than the instance's sizes.
func (j *judge) chooseScale() error {
	g := gauge{scale: j.units.size}
	for k, p := range j.placements {
		at := placement(k)
		if err := first(notNegative(at.at("x"), p.X), notNegative(at.at("y"), p.Y)); err != nil {
			return err
		}
		g.read(at.at("x"), p.X, 0)
		g.read(at.at("y"), p.Y, 0)
		g.total = max(g.total, p.Length, p.Width)
	}
	if g.finest.place.list == "" {
		g.finest = g.largest // the instance's own scale stands, so a position is too large for it
	}
	for _, c := range j.in.Containers {
		g.total = max(g.total, c.Length, c.Width, j.in.Rules.Kerf, j.in.Rules.Trim)
	}
	if err := g.check(); err != nil {
		return err
	}
	j.workspace = newWorkspace(j.in.Rules, g.scale)
	return nil
}

func (j *judge) checkBin(c *Container, material string, content []int) error {
	b := checkedBin{sheet: j.sheet(c.Length, c.Width), parts: make([]saw.Box, len(content))}
	var reach, weight int64
	for n, k := range content {
		p := j.placements[k]
		box, it := j.box(p), j.items[p.Item]
		if min(box.Low[0], box.Low[1]) < 0 || box.High[1] > b.sheet.High[1] || c.Length > 0 && box.High[0] > b.sheet.High[0] {
			return placement(k).fault(fmt.Sprintf("item %q leaves container %q, or lies in its trim", p.Item, c.ID))
		}
		if it.Material != material {
			return placement(k).fault(fmt.Sprintf("item %q of material %q shares a bin with material %q", p.Item, it.Material, material))
		}
		if weight += j.units.weight.ticks(it.Weight); c.MaxWeight > 0 && weight > j.units.weight.ticks(c.MaxWeight) {
			return placement(k).fault(fmt.Sprintf("item %q takes bin %d past its max_weight of %s", p.Item, p.Bin, text(c.MaxWeight)))
		}
		b.parts[n], reach = box, max(reach, box.High[0])
	}
	if m, n, found := saw.Overlap(b.parts); found {
		m, n = content[min(m, n)], content[max(m, n)]
		return placement(n).fault(fmt.Sprintf("item %q overlaps item %q of placements[%d], or is within the kerf of it", j.placements[n].Item, j.placements[m].Item, m))
	}
	switch j.in.Goal {
	case GoalLength:
		b.sheet.High[0] = reach
		j.objective.Add(j.objective, j.scale.rat(reach-j.kerf+2*j.trim))
	case GoalBins:
		j.objective.Add(j.objective, ratOf(*c.Cost))
	case GoalValue: // summed with the copies
	}
	number := j.placements[content[0]].Bin
	j.bins[binID{c.ID, number}] = b
	if !cuttable(b, j.in.Rules) {
		return placement(content[0]).at("bin").fault(fmt.Sprintf("bin %d cannot be cut as %s", number, j.in.Rules.Cuts))
	}
	return nil
}
