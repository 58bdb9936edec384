package packing

// What is valid for polygons and for boxes.

import (
	"fmt"
	"math"
	"slices"

	"github.com/dpsolve/dpsolve/packing/internal/boxes"
	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

const (
	// The checks of an outline take up to the square of its points.
	maxPoints, maxAllPoints = 5000, 1_000_000
	maxAngles               = 3600
	maxPolygonCopies        = 100_000
	// A float64 resolves a polygon well if nothing is more than so many times its size.
	maxSpread = 1e6
	// The squares of a polygon's size stay far from underflow and overflow.
	minPolygon, maxPolygon = 1e-9, 1e12
	// maxVertices bounds a domain, for whose walls every three are tried.
	maxVertices = 100
	// maxCuboids bounds the parts of an item, and the zones and the planes of a container.
	maxCuboids    = 100
	supportPlaces = 6
)

// outline returns the shape of a polygon or of a rectangle.
func (it *Item) outline() (geom.Shape, *geom.Fault) {
	if it.Polygon == nil {
		return geom.Shape{{{}, {X: it.Length}, {X: it.Length, Y: it.Width}, {Y: it.Width}}}, nil
	}
	rings := []geom.Ring{geom.RingOf(it.Polygon)}
	for _, hole := range it.Holes {
		rings = append(rings, geom.RingOf(hole))
	}
	return geom.NewShape(rings)
}

func (in *Instance) checkPolygons() error {
	if !in.hasPolygons() {
		return nil
	}
	if in.Rules.Cuts != CutsFree {
		return section("rules").at("cuts").fault("must be free for polygons")
	}
	points, copies, reach, room := 0, 0, max(in.Rules.Kerf, in.Rules.Trim), in.room()
	for i, it := range in.Items {
		p := place{list: "items", index: i}
		if points += len(it.Polygon) + len(slices.Concat(it.Holes...)); points > maxAllPoints {
			return p.at("polygon").fault(fmt.Sprintf("brings the points of all polygons past the limit of %d", maxAllPoints))
		}
		if copies += it.copiesIn(room); copies > maxPolygonCopies {
			return p.at("count").fault(fmt.Sprintf("brings the copies to place past the limit of %d for polygons", maxPolygonCopies))
		}
	}
	largest := 0.0
	for i := range in.Items {
		size, err := checkPolygon(place{list: "items", index: i}, &in.Items[i])
		if err != nil {
			return err
		}
		largest = max(largest, size)
	}
	for i, c := range in.Containers {
		if max(reach, c.Length, c.Width) > maxSpread*largest {
			return place{list: "containers", index: i}.fault(fmt.Sprintf("or the kerf or the trim is more than %s times the largest polygon", text(maxSpread)))
		}
	}
	return nil
}

// checkPolygon returns the diagonal of its box.
func checkPolygon(p place, it *Item) (float64, error) {
	if it.Polygon == nil {
		return math.Hypot(it.Length, it.Width), nil
	}
	ringAt := func(k int) place {
		if k == 0 {
			return p.at("polygon")
		}
		return p.at(fmt.Sprintf("holes[%d]", k-1))
	}
	points, reach := 0, 0.0
	for k, ring := range append([][][2]float64{it.Polygon}, it.Holes...) {
		if points += len(ring); len(ring) == 0 || points > maxPoints {
			return 0, ringAt(k).fault(fmt.Sprintf("of item %q has %d points; a piece needs at least 3, and may have %d in all", it.ID, len(ring), maxPoints))
		}
		for _, point := range ring {
			if reach = max(reach, math.Abs(point[0]), math.Abs(point[1])); !(reach < maxPolygon) {
				return 0, ringAt(k).fault(fmt.Sprintf("of item %q has the point (%s, %s); coordinates must be below %g", it.ID, text(point[0]), text(point[1]), maxPolygon))
			}
		}
	}
	shape, fault := it.outline()
	if fault != nil {
		return 0, ringAt(fault.Ring).fault(fmt.Sprintf("of item %q %v", it.ID, fault))
	}
	size := shape[0].Bounds().Size().Norm()
	if size < minPolygon || reach > maxSpread*size {
		return 0, ringAt(0).fault(fmt.Sprintf("of item %q is too small: it must measure %g, and a millionth of its distance from the origin", it.ID, minPolygon))
	}
	return size, first(checkAngles(p, it), checkDrawing(p.at("drawing"), it.Drawing))
}

func checkAngles(p place, it *Item) error {
	switch {
	case it.Angles != nil && it.AnyAngle:
		return p.at("angles").fault("must be left out with any_angle")
	case it.Angles != nil && len(it.Angles) == 0 || len(it.Angles) > maxAngles:
		return p.at("angles").fault(fmt.Sprintf("must list from 1 to %d angles", maxAngles))
	case slices.ContainsFunc(it.Angles, func(a float64) bool { return !(math.Abs(a) <= 10*360) }):
		return p.at("angles").fault("must be degrees from -3600 to 3600")
	}
	return nil
}

func checkDrawing(p place, drawing []Contour) error {
	const mostPoints = 12 // of a curve, which is one more than its degree
	for _, curve := range slices.Concat(drawing...) {
		if n := len(curve.Points); n < 2 || n > mostPoints || curve.Weights != nil && len(curve.Weights) != n ||
			slices.ContainsFunc(curve.Weights, func(w float64) bool { return !(w > 0) }) {
			return p.fault(fmt.Sprintf("needs from 2 to %d points in each curve, and no weights or a positive one for each point", mostPoints))
		}
	}
	return nil
}

func (c *Container) isHold() bool {
	return c.Domain != nil || c.Forbidden != nil || c.Planes != nil || c.Balance != nil
}

func (in *Instance) hasHolds() bool {
	return slices.ContainsFunc(in.Containers, func(c Container) bool { return c.isHold() })
}

func (in *Instance) checkBoxes() error {
	rules, box := section("rules"), in.hasBoxes()
	special := in.Rules.Support > 0 || slices.ContainsFunc(in.Items, func(it Item) bool { return it.Parts != nil })
	for i := range in.Containers {
		c, p := &in.Containers[i], place{list: "containers", index: i}
		switch {
		case (c.Height != 0) != box:
			return p.at("height").fault("must be given for all containers or for none")
		case c.isHold() && (!box || in.Goal == GoalLength):
			return p.fault("has a domain, zones, planes or balance, which need a height, and goal bins or value")
		}
		if err := checkHold(p, c); err != nil {
			return err
		}
		special = special || c.isHold()
	}
	switch {
	case !box && in.Rules.Support > 0:
		return rules.at("support").fault("needs containers with a height")
	case !box:
		return nil
	case in.Rules.Support > 1 || placesOf(in.Rules.Support) > supportPlaces:
		return rules.at("support").fault(fmt.Sprintf("must be a share from 0 to 1, with at most %d decimals", supportPlaces))
	case in.Rules.Cuts != CutsFree:
		return rules.at("cuts").fault("must be free for boxes")
	case in.Rules.Trim > 0:
		return rules.at("trim").fault("is for flat containers; give a box its inner sizes")
	case in.Rules.Kerf > 0 && special:
		return rules.at("kerf").fault("cannot be combined with support, parts, a domain, zones, planes or balance")
	}
	for i := range in.Items {
		if err := checkBox(place{list: "items", index: i}, &in.Items[i]); err != nil {
			return err
		}
	}
	return nil
}

func checkCuboids(p place, cuboids []Cuboid, checkSide func(place, float64) error) error {
	if cuboids != nil && len(cuboids) == 0 || len(cuboids) > maxCuboids {
		return p.fault(fmt.Sprintf("must list from 1 to %d boxes", maxCuboids))
	}
	for k, c := range cuboids {
		for axis, side := range c.sides() {
			at := p.key
			if at != "balance" {
				at += fmt.Sprintf("[%d]", k)
			}
			if err := first(notNegative(p.at(at+"."+"xyz"[axis:axis+1]), c.corner()[axis]), checkSide(p.at(at+"."+string(sides[axis])), side)); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkHold(p place, c *Container) error {
	if len(c.Planes) > maxCuboids {
		return p.at("planes").fault(fmt.Sprintf("may list at most %d", maxCuboids))
	}
	for k, plane := range c.Planes {
		at, axis := p.at(fmt.Sprintf("planes[%d]", k)), slices.Index(sides, plane.Axis)
		if axis < 0 || !(0 <= plane.From && plane.From <= plane.To && plane.To <= c.sides()[axis]) {
			return at.fault(fmt.Sprintf("needs an axis from %q, and from ≤ to within the container", sides))
		}
	}
	if c.Domain != nil && len(c.Domain) < 4 || len(c.Domain) > maxVertices {
		return p.at("domain").fault(fmt.Sprintf("must list from 4 to %d vertices", maxVertices))
	}
	for k, vertex := range c.Domain {
		for axis, v := range vertex {
			if !(0 <= v && v <= c.sides()[axis]) {
				return p.at(fmt.Sprintf("domain[%d]", k)).fault("lies outside the container's length, width and height")
			}
		}
	}
	var balance []Cuboid
	if c.Balance != nil {
		balance = []Cuboid{*c.Balance}
	}
	return first(checkCuboids(p.at("forbidden"), c.Forbidden, positive), checkCuboids(p.at("balance"), balance, notNegative))
}

func checkBox(p place, it *Item) error {
	for _, side := range it.Vertical {
		if !slices.Contains(sides, side) {
			return p.at("vertical").fault(fmt.Sprintf("must list some of %q, not %q", sides, side))
		}
	}
	if it.Vertical != nil && (len(it.Vertical) == 0 || !it.Rotate && !slices.Contains(it.Vertical, Height)) {
		return p.at("vertical").fault("leaves the box no way to stand: list a side, and set rotate if it is not the height")
	}
	return checkCuboids(p.at("parts"), it.Parts, positive)
}

// checkSolids needs the scale: it finds flat domains, and parts that overlap.
func (in *Instance) checkSolids(s scale) error {
	for i := range in.Containers {
		if c := &in.Containers[i]; c.Domain != nil && (boxGrid{scale: s, step: 1}).domain(c) == nil {
			return place{list: "containers", index: i}.at("domain").fault("is flat: its vertices lie in one plane")
		}
	}
	for i, it := range in.Items {
		var solids []boxes.Cuboid
		for k, part := range it.Parts {
			solid := boxGrid{scale: s, step: 1}.cuboid(part)
			if other := slices.IndexFunc(solids, func(c boxes.Cuboid) bool { return c.Meets(&solid) }); other >= 0 {
				return place{list: "items", index: i}.at(fmt.Sprintf("parts[%d]", k)).fault(fmt.Sprintf("overlaps parts[%d]", other))
			}
			solids = append(solids, solid)
		}
	}
	return nil
}
