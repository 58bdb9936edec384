// Package packing solves packing problems: rectangles on a strip or on sheets,
// laid out freely or for a saw.
//
// Describe the problem as an [Instance] and call [Solve]. It finds a layout at
// once, improves it, and proves a bound, until the two meet or time runs out.
// Every layout has passed [Verify] before it is returned.
//
// X runs along length and Y along width. A position is the corner with the least
// coordinates. Each float64 stands for the shortest decimal that reads back as
// it, and all arithmetic on sizes is exact: three items of 0.1 fit a width of 0.3.
package packing

import (
	"cmp"
	"slices"
	"strconv"
)

// An Instance is a packing problem. Zero fields take the defaults that they name.
type Instance struct {
	Name string `json:"name,omitzero"`
	// Goal defaults to GoalLength if the first container has no length, else to GoalBins.
	Goal       Goal        `json:"goal,omitzero"`
	Containers []Container `json:"containers"`
	Rules      Rules       `json:"rules,omitzero"`
	Items      []Item      `json:"items"`
}

// A Goal says what makes one layout better than another.
type Goal string

// The goals.
const (
	GoalLength Goal = "length" // the shortest strip that holds all items
	GoalBins   Goal = "bins"   // the cheapest containers that hold all items
	GoalValue  Goal = "value"  // the most value in the containers given
)

// A Container is a kind of stock: a strip or a sheet.
type Container struct {
	// ID defaults to "container1", "container2", … by position.
	ID string `json:"id,omitzero"`
	// Length may be 0 for GoalLength, which then has an endless strip.
	Length float64 `json:"length,omitzero"`
	Width  float64 `json:"width"`
	// Count defaults to no limit for GoalBins, else to 1.
	Count int `json:"count,omitzero"`
	// Cost is the price of one. It defaults to 1.
	Cost *float64 `json:"cost,omitzero"`
	// MaxWeight limits the weight of one container's items. 0 is no limit.
	MaxWeight float64 `json:"max_weight,omitzero"`
	// Material reserves the container for items of that material. A container
	// without one serves each material that has no containers of its own, and
	// its Count then holds for each of them separately.
	Material string `json:"material,omitzero"`
}

// An Item is a kind of rectangle to place.
type Item struct {
	// ID defaults to "item1", "item2", … by position.
	ID     string  `json:"id,omitzero"`
	Length float64 `json:"length"`
	Width  float64 `json:"width"`
	// Count defaults to 1.
	Count int `json:"count,omitzero"`
	// Rotate lets it turn by 90°.
	Rotate bool `json:"rotate,omitzero"`
	// Value is the worth of one copy for GoalValue. It defaults to its area.
	Value  *float64 `json:"value,omitzero"`
	Weight float64  `json:"weight,omitzero"`
	// Material keeps it apart from items of other materials.
	Material string `json:"material,omitzero"`
}

// Rules are the conditions of the workshop.
type Rules struct {
	// Cuts defaults to CutsFree.
	Cuts Cuts `json:"cuts,omitzero"`
	// FirstCut is the direction of the first stage. Staged cuts default to
	// Across; guillotine cuts to whichever leaves the larger offcut.
	FirstCut Direction `json:"first_cut,omitzero"`
	// Kerf is the least gap between two items. None is needed at an edge.
	Kerf float64 `json:"kerf,omitzero"`
	// Trim is the margin kept free at every edge, both ends of a strip included.
	Trim float64 `json:"trim,omitzero"`
}

// Cuts says how the items must come out of their container.
type Cuts string

// The rules of cuts.
const (
	CutsFree       Cuts = "free"       // any layout without overlap
	CutsGuillotine Cuts = "guillotine" // every cut runs from edge to edge of a piece
	CutsTwoStage   Cuts = "2-stage"    // levels, then items, which are trimmed to size
	CutsThreeStage Cuts = "3-stage"    // levels, then stacks, then items as wide as their stack
)

// A Direction is the way that a cut runs.
type Direction string

// The directions.
const (
	Across Direction = "across" // across the width, at a fixed X
	Along  Direction = "along"  // along the length, at a fixed Y
)

// withDefaults returns a copy with every default filled in, except for
// values, and for counts of containers that have no limit.
func (in *Instance) withDefaults() *Instance {
	out := *in
	out.Containers, out.Items = slices.Clone(in.Containers), slices.Clone(in.Items)
	if out.Goal == "" {
		out.Goal = GoalBins
		if len(in.Containers) > 0 && in.Containers[0].Length == 0 {
			out.Goal = GoalLength
		}
	}
	out.Rules.Cuts = cmp.Or(in.Rules.Cuts, CutsFree)
	if out.Rules.staged() {
		out.Rules.FirstCut = cmp.Or(in.Rules.FirstCut, Across)
	}
	for i := range out.Containers {
		c := &out.Containers[i]
		if c.ID == "" {
			c.ID = "container" + strconv.Itoa(i+1)
		}
		if c.Count == 0 && out.Goal != GoalBins {
			c.Count = 1
		}
		if c.Cost == nil {
			c.Cost = new(1.0)
		}
	}
	for i := range out.Items {
		it := &out.Items[i]
		if it.ID == "" {
			it.ID = "item" + strconv.Itoa(i+1)
		}
		it.Count = cmp.Or(it.Count, 1)
	}
	return &out
}

func (r Rules) staged() bool { return r.Cuts == CutsTwoStage || r.Cuts == CutsThreeStage }

// stockFor returns the containers that take items of a material.
func (in *Instance) stockFor(material string) []Container {
	var own, general []Container
	for _, c := range in.Containers {
		switch c.Material {
		case material:
			own = append(own, c)
		case "":
			general = append(general, c)
		}
	}
	if own != nil {
		return own
	}
	return general
}

// byMaterial splits the instance into independent ones, in order of first appearance.
func (in *Instance) byMaterial() []*Instance {
	var parts []*Instance
	index := map[string]*Instance{}
	for _, it := range in.Items {
		part := index[it.Material]
		if part == nil {
			part = &Instance{Name: in.Name, Goal: in.Goal, Rules: in.Rules, Containers: in.stockFor(it.Material)}
			index[it.Material] = part
			parts = append(parts, part)
		}
		part.Items = append(part.Items, it)
	}
	return parts
}
