package packing

import "fmt"

// units are the scales at which an instance's numbers are integers.
type units struct{ size, weight, cost scale }

// A gauge finds the scale of one kind of number, and whether it has digits enough.
type gauge struct {
	scale           scale
	finest, largest reading
	total           float64 // the most that a position or a sum can reach
}

type reading struct {
	place place
	value float64
}

// read takes a number that a sum may count up to the given number of times.
func (g *gauge) read(p place, v float64, times int) {
	if places := placesOf(v); places > g.scale {
		g.scale, g.finest = places, reading{p, v}
	}
	if v > g.largest.value {
		g.largest = reading{p, v}
	}
	g.total += v * float64(times)
}

// readBox returns how far the box reaches on any axis.
func (g *gauge) readBox(p place, c Cuboid) (reach float64) {
	for axis, side := range c.sides() {
		at := p
		if p.key == "" {
			at = p.at(string(sides[axis]))
		}
		g.read(at, side, 0)
		g.read(at, c.corner()[axis], 0)
		reach = max(reach, c.corner()[axis]+side)
	}
	return reach
}

func (g *gauge) readHold(p place, c *Container) {
	for _, v := range c.Domain {
		g.readBox(p.at("domain"), Cuboid{X: v[0], Y: v[1], Z: v[2]})
	}
	for _, zone := range c.Forbidden {
		g.readBox(p.at("forbidden"), zone)
	}
	for _, plane := range c.Planes {
		g.readBox(p.at("planes"), Cuboid{X: plane.From, Y: plane.To})
	}
	if c.Balance != nil {
		g.readBox(p.at("balance"), *c.Balance)
	}
}

func (g *gauge) check() error {
	reach := max(g.total, g.largest.value)
	switch {
	case g.scale.holds(reach):
		return nil
	case !scale(0).holds(reach):
		return g.largest.place.fault(fmt.Sprintf("%s is too large: such numbers and their sums must stay below %s",
			text(g.largest.value), text(maxTicks)))
	}
	return g.finest.place.fault(fmt.Sprintf("%s is too fine to scale: %d decimal places, with sums up to %.3g, need more than %d digits; round it",
		text(g.finest.value), g.scale, reach, maxPlaces))
}

// measure finds the units. It passes over numbers that the goal and the containers make irrelevant.
func (in *Instance) measure() (units, error) {
	var size, weight, cost gauge
	copies, room := 0, in.room()
	for i, it := range in.Items {
		p, n := place{list: "items", index: i}, it.copiesIn(room)
		copies += n
		longest := size.readBox(p, Cuboid{Length: it.Length, Width: it.Width, Height: it.Height})
		for _, part := range it.Parts {
			longest = max(longest, size.readBox(p.at("parts"), part))
		}
		size.total += longest * float64(n)
		weight.read(p.at("weight"), it.Weight, n)
	}
	size.read(section("rules").at("kerf"), in.Rules.Kerf, copies)
	size.read(section("rules").at("trim"), in.Rules.Trim, 2)
	for i, c := range in.Containers {
		p := place{list: "containers", index: i}
		size.total = max(size.total, size.readBox(p, Cuboid{Length: c.Length, Width: c.Width, Height: c.Height})+in.Rules.Kerf)
		size.readHold(p, &c)
		weight.read(p.at("max_weight"), c.MaxWeight, 0)
		if in.Goal == GoalBins {
			cost.read(p.at("cost"), *c.Cost, c.available(copies))
		}
	}
	if !in.limitsWeight() {
		weight = gauge{}
	}
	if in.hasPolygons() {
		size = gauge{} // they are measured in floating point
	}
	return units{size.scale, weight.scale, cost.scale}, first(size.check(), weight.check(), cost.check())
}

func (in *Instance) limitsWeight() bool {
	for _, c := range in.Containers {
		if c.MaxWeight > 0 || c.Balance != nil {
			return true
		}
	}
	return false
}

// available returns how many of the container so many copies could use.
func (c Container) available(copies int) int {
	if c.Count == 0 {
		return copies
	}
	return min(c.Count, copies)
}
