package draw

// Boxes, seen from above the door: from the far end of X and the near side of Y.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/dpsolve/dpsolve/packing"
	"github.com/dpsolve/dpsolve/packing/internal/boxes"
	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

func project(x, y, z float64) geom.Point {
	return geom.Point{X: 0.92*x + 0.55*y, Y: -0.2*x + 0.42*y + 0.9*z}
}

// A brick is a part of an item, or a forbidden zone.
type brick struct {
	Low  [3]float64 `json:"low"`
	High [3]float64 `json:"high"`
	// Step is the item's place in the order of loading, from 1. A zone has 0.
	Step int    `json:"step"`
	Name string `json:"name"`
	Fill string `json:"fill"`
	tint colour
}

func (r *Report) bricks(s *sheet) (all []brick) {
	add := func(c packing.Cuboid, step int, name string, tint colour) {
		all = append(all, brick{[3]float64{c.X, c.Y, c.Z}, [3]float64{c.X + c.Length, c.Y + c.Width, c.Z + c.Height}, step, printable(name), tint.hex(), tint})
	}
	for _, zone := range s.container.Forbidden {
		add(zone, 0, "forbidden", colour{150, 150, 150})
	}
	for k, p := range s.placements {
		for _, part := range p.Parts {
			add(part, k+1, p.Item, r.colours[p.Item])
		}
		if p.Parts == nil {
			add(packing.Cuboid{X: p.X, Y: p.Y, Z: p.Z, Length: p.Length, Width: p.Width, Height: p.Height}, k+1, p.Item, r.colours[p.Item])
		}
	}
	return all
}

// backToFront paints each brick after all that it could hide. For very many, their centres decide.
func backToFront(bricks []brick) []brick {
	const mostCompared, hair = 3000, 1e-9
	slices.SortStableFunc(bricks, func(a, b brick) int {
		return cmp.Compare(a.Low[0]-a.High[1]+a.Low[2], b.Low[0]-b.High[1]+b.Low[2])
	})
	if len(bricks) > mostCompared {
		return bricks
	}
	ordered, seen := make([]brick, 0, len(bricks)), make([]bool, len(bricks))
	var paint func(k int)
	paint = func(k int) {
		seen[k] = true
		for n := range bricks {
			if a, b := &bricks[n], &bricks[k]; !seen[n] && a.Low[0] < b.High[0]-hair && a.High[1] > b.Low[1]+hair && a.Low[2] < b.High[2]-hair && overlapInView(a, b) {
				paint(n)
			}
		}
		ordered = append(ordered, bricks[k])
	}
	for k := range bricks {
		if !seen[k] {
			paint(k)
		}
	}
	return ordered
}

// overlapInView tries the three directions of the outlines' edges.
func overlapInView(a, b *brick) bool {
	edges := [3]geom.Point{project(1, 0, 0), project(0, 1, 0), project(0, 0, 1)}
	for _, edge := range edges {
		apart, reach := 0.0, 0.0
		for axis, along := range edges {
			rate := edge.Cross(along)
			apart += rate * (a.Low[axis] + a.High[axis] - b.Low[axis] - b.High[axis])
			reach += max(rate, -rate) * (a.High[axis] - a.Low[axis] + b.High[axis] - b.Low[axis])
		}
		if max(apart, -apart) >= reach*(1-1e-9) {
			return false
		}
	}
	return true
}

// frame returns the edges of a container: those of its domain, or of its box.
func (s *sheet) frame() (edges [][2][3]float64) {
	vertices := s.container.Domain
	for k := 0; k < 8 && s.container.Domain == nil; k++ {
		vertices = append(vertices, [3]float64{s.Length * float64(k&1), s.Width * float64(k>>1&1), s.Height * float64(k>>2)})
	}
	points, unit := make([]boxes.Size, len(vertices)), 1e9/max(s.Length, s.Width, s.Height)
	for k, v := range vertices {
		points[k] = boxes.Size{int64(v[0] * unit), int64(v[1] * unit), int64(v[2] * unit)}
	}
	for _, e := range boxes.Edges(points) {
		edges = append(edges, [2][3]float64{vertices[e[0]], vertices[e[1]]})
	}
	return edges
}

func (r *Report) cargo(c canvas, s *sheet, page geom.Motion) {
	at := func(p [3]float64) geom.Point { return page.Apply(project(p[0], p[1], p[2])) }
	frame := func(p pen) {
		for _, e := range s.frame() {
			c.path(geom.Shape{{at(e[0]), at(e[1])}}, p, "")
		}
	}
	frame(pen{stroke: faint, width: 0.8})
	for _, b := range backToFront(r.bricks(s)) {
		near := [3]float64{b.High[0], b.Low[1], b.High[2]}
		far := [3]float64{b.Low[0], b.High[1], b.Low[2]}
		for axis, shade := range [...]float64{0.78, 0.9, 1} {
			i, j, corners := (axis+1)%3, (axis+2)%3, [4][3]float64{near, near, near, near}
			corners[1][i], corners[2][i], corners[2][j], corners[3][j] = far[i], far[i], far[j], far[j]
			face, fill := geom.Ring{at(corners[0]), at(corners[1]), at(corners[2]), at(corners[3])}, b.tint.shaded(shade)
			if c.path(geom.Shape{face}, pen{fill: &fill, stroke: ink, width: 0.4}, b.Name); axis == 1 {
				half := geom.Point{X: face.Bounds().Size().X, Y: face[0].Sub(face[1]).Norm()}.Times(0.42)
				middle, step := face.Bounds().Centre(), ""
				if b.Step > 0 {
					step = "#" + strconv.Itoa(b.Step)
				}
				label(c, geom.Box{Low: middle.Sub(half), High: middle.Add(half)}, ink, b.Name, step)
			}
		}
	}
	frame(pen{stroke: faint, width: 0.3, dashed: true})
}
