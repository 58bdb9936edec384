package boxes

import (
	"math"
	"math/big"
	"slices"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// A wall has the points with normal·p ≤ offset on its inner side, as exact integers and as a unit normal.
type wall struct {
	normal [3]*big.Int
	offset *big.Int
	unit   [3]float64
	reach  float64
}

// side returns the sign of normal·p − offset.
func (w *wall) side(p Size) int {
	sum, size := -w.reach, math.Abs(w.reach)
	for axis, v := range w.unit {
		sum, size = sum+v*float64(p[axis]), size+math.Abs(v*float64(p[axis]))
	}
	if math.Abs(sum) > 1e-13*size {
		return int(math.Copysign(1, sum))
	}
	return w.dot(p).Cmp(w.offset)
}

func (w *wall) dot(p Size) *big.Int {
	sum := new(big.Int)
	for axis, n := range w.normal {
		sum.Add(sum, new(big.Int).Mul(n, big.NewInt(p[axis])))
	}
	return sum
}

// corner returns that of a cuboid which reaches furthest towards the wall.
func (w *wall) corner(c Cuboid) Size {
	for axis, v := range w.unit {
		if v > 0 {
			c.Low[axis] = c.High[axis]
		}
	}
	return c.Low
}

// extent returns how far a shape at the origin reaches towards the wall.
func (w *wall) extent(s *Shape) float64 {
	most := math.Inf(-1)
	for _, part := range s.Parts {
		p := w.corner(part)
		most = max(most, w.unit[0]*float64(p[0])+w.unit[1]*float64(p[1])+w.unit[2]*float64(p[2]))
	}
	return most
}

// wallThrough returns false for points on one line.
func wallThrough(a, b, c Size) (w wall, found bool) {
	norm := 0.0
	for axis := range w.normal {
		i, j := (axis+1)%3, (axis+2)%3
		n := new(big.Int).Mul(big.NewInt(b[i]-a[i]), big.NewInt(c[j]-a[j]))
		w.normal[axis] = n.Sub(n, new(big.Int).Mul(big.NewInt(b[j]-a[j]), big.NewInt(c[i]-a[i])))
		w.unit[axis], _ = n.Float64()
		norm = math.Hypot(norm, w.unit[axis])
	}
	w.offset = w.dot(a)
	w.reach, _ = w.offset.Float64()
	w.reach, w.unit = w.reach/norm, [3]float64{w.unit[0] / norm, w.unit[1] / norm, w.unit[2] / norm}
	return w, norm > 0
}

// A Domain is the convex hull of some points.
type Domain struct {
	walls  []wall
	volume float64
}

// NewDomain returns nil if the points lie in one plane. It tries each three of them for a wall.
func NewDomain(points []Size) *Domain {
	d := new(Domain)
	for i, a := range points {
		for j, b := range points[:i] {
			for _, c := range points[:j] {
				d.consider(points, a, b, c)
			}
		}
	}
	if len(d.walls) < 4 {
		return nil
	}
	return d
}

func (d *Domain) consider(points []Size, a, b, c Size) {
	w, found := wallThrough(a, b, c)
	if !found {
		return
	}
	var face []Size
	var seen [3]bool
	for _, p := range points {
		side := w.side(p)
		if seen[side+1] = true; seen[0] && seen[2] {
			return
		}
		if side == 0 {
			face = append(face, p)
		}
	}
	if seen[2] {
		w, _ = wallThrough(a, c, b)
	}
	if slices.ContainsFunc(d.walls, func(old wall) bool { return old.side(a) == 0 && old.side(b) == 0 && old.side(c) == 0 }) {
		return
	}
	// The hull is the pyramids from the origin over its faces, of which some count negatively.
	axis := 0
	for k, v := range w.unit {
		if math.Abs(v) > math.Abs(w.unit[axis]) {
			axis = k
		}
	}
	var shadow geom.Ring
	for _, p := range face {
		shadow = append(shadow, geom.Point{X: float64(p[(axis+1)%3]), Y: float64(p[(axis+2)%3])})
	}
	d.walls, d.volume = append(d.walls, w), d.volume+shadow.Hull().Area()/math.Abs(w.unit[axis])*w.reach/3
}

// Volume returns its volume, roughly.
func (d *Domain) Volume() float64 { return d.volume }

// Holds reports, exactly, whether a cuboid is inside. A nil domain holds all.
func (d *Domain) Holds(c Cuboid) bool {
	for k := 0; d != nil && k < len(d.walls); k++ {
		if w := &d.walls[k]; w.side(w.corner(c)) > 0 {
			return false
		}
	}
	return true
}

func (c *Container) walls() []wall {
	if c.Domain == nil {
		return nil
	}
	return c.Domain.walls
}

// volume is at least that which items can fill.
func (c *Container) volume() float64 {
	whole, blocked := c.Size.Volume(), 0.0
	if c.Domain != nil {
		whole = min(whole, c.Domain.volume*(1+1e-9))
	}
	for k, zone := range c.Forbidden {
		if zone.High.Within(c.Size) && c.Domain.Holds(zone) && !slices.ContainsFunc(c.Forbidden[:k], func(other Cuboid) bool { return zone.Meets(&other) }) {
			blocked += zone.Size().Volume()
		}
	}
	return max(1, whole-blocked*(1-1e-12))
}

// Edges returns the pairs of points that lie together on two walls of their hull.
func Edges(points []Size) (edges [][2]int) {
	d := NewDomain(points)
	for i := 0; i < len(points) && d != nil; i++ {
		for j := range i {
			var shared []wall
			for _, w := range d.walls {
				if w.side(points[i]) == 0 && w.side(points[j]) == 0 {
					shared = append(shared, w)
				}
			}
			// Rounding can fold a flat face by a hair.
			if slices.ContainsFunc(shared, func(w wall) bool {
				return w.unit[0]*shared[0].unit[0]+w.unit[1]*shared[0].unit[1]+w.unit[2]*shared[0].unit[2] < 1-1e-9
			}) {
				edges = append(edges, [2]int{j, i})
			}
		}
	}
	return edges
}
