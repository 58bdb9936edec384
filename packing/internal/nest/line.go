package nest

// A line crosses each region in an interval. Overlap along it is concave within each, so
// its least lies where the line leaves some piece, or at an end (after Umetani et al.).

import (
	"math"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

var axes = [2]geom.Point{{X: 1}, {Y: 1}}

// A crossing is the part of a line within one region.
type crossing struct {
	from, to float64
	region   *region
}

func (c *crossing) holds(t float64) bool { return c.from+touching < t && t < c.to-touching }

// An obstacle is a piece that a line crosses.
type obstacle struct {
	crossing               // that spans the others
	first, last int32      // in line.crossings
	offset      geom.Point // of the line's origin from the piece
	weight      float64
}

// A line is the positions origin + t·direction of one pose, from t = from to t = to.
type line struct {
	*catalogue
	moving            int
	origin, direction geom.Point
	from, to          float64
	breadth           float64 // of the pose across the line, halved, with the kerf
	obstacles         []obstacle
	crossings         []crossing
	// hasty has bottomLeft try one pose of each kind, which needs far fewer no-fit polygons.
	hasty bool
}

// start takes the stretch of a line that keeps a spot, which is in a room, within it.
func (l *line) start(s Spot, direction, room geom.Point) {
	half := l.pose(s.pose).half
	l.moving, l.origin, l.direction, l.obstacles, l.crossings = s.pose, s.at, direction, l.obstacles[:0], l.crossings[:0]
	l.from, l.to = math.Inf(-1), math.Inf(1)
	for _, side := range [...][3]float64{{direction.X, half.X - s.at.X, room.X - half.X - s.at.X}, {direction.Y, half.Y - s.at.Y, room.Y - half.Y - s.at.Y}} {
		if side[0] != 0 {
			a, b := side[1]/side[0], side[2]/side[0]
			l.from, l.to = max(l.from, min(a, b, 0)), min(l.to, max(a, b, 0))
		}
	}
	l.breadth = l.across(half) + l.across(geom.Point{X: l.kerf, Y: l.kerf})
}

// across returns half the breadth of a box across the line.
func (l *line) across(half geom.Point) float64 {
	return math.Abs(l.direction.Y)*half.X + math.Abs(l.direction.X)*half.Y
}

// misses reports whether the line plainly passes a piece by.
func (l *line) misses(at, half geom.Point) bool {
	return math.Abs(l.direction.Cross(l.origin.Sub(at))) >= l.breadth+l.across(half)-touching
}

// meet adds a piece as an obstacle, if the line crosses it.
func (l *line) meet(fixed Spot, weight float64) {
	o := obstacle{crossing: crossing{from: math.MaxFloat64, to: -math.MaxFloat64}, first: int32(len(l.crossings)), offset: l.origin.Sub(fixed.at), weight: weight}
	regions, u, side := l.noFit(l.moving, fixed.pose), l.direction, l.direction.Cross(o.offset)
	acrossX, acrossY := math.Abs(u.Y), math.Abs(u.X)
	l.work += 15 + 2*len(regions)
	for k := range regions {
		r := &regions[k]
		if math.Abs(side-u.Cross(r.centre)) >= acrossX*r.half.X+acrossY*r.half.Y-touching {
			continue
		}
		l.work += 10 + 3*len(l.complete(r).planes)
		if c := r.clip(o.offset, u); c.to > c.from+2*touching && c.to > l.from && c.from < l.to {
			if l.crossings = append(l.crossings, c); c.from < o.from {
				o.from = c.from
			}
			if c.to > o.to {
				o.to = c.to
			}
		}
	}
	if o.last = int32(len(l.crossings)); o.last > o.first {
		l.obstacles = append(l.obstacles, o)
	}
}

// clip returns the crossing of a line. One that runs along an edge does not cross.
func (r *region) clip(origin, direction geom.Point) crossing {
	c := crossing{-math.MaxFloat64, math.MaxFloat64, r}
	for k := range r.planes {
		p := &r.planes[k]
		inside, rate := p.offset-p.normal.X*origin.X-p.normal.Y*origin.Y, p.normal.X*direction.X+p.normal.Y*direction.Y
		switch t := inside / rate; {
		case rate > parallel:
			if t < c.to {
				c.to = t
			}
		case rate < -parallel:
			if t > c.from {
				c.from = t
			}
		case inside <= touching:
			return crossing{}
		}
	}
	return c
}

// cost returns the weighted overlap at t, or anything of at least limit.
func (l *line) cost(t, limit float64) (sum float64) {
	l.work += 10 + 2*len(l.obstacles)
	for k := range l.obstacles {
		o := &l.obstacles[k]
		if !o.holds(t) {
			continue
		}
		d, overlap := o.offset.Add(l.direction.Times(t)), 0.0
		for n := o.first; n < o.last; n++ {
			if c := &l.crossings[n]; c.holds(t) {
				if depth := c.region.depth(d); depth > touching {
					overlap += depth * c.region.weight
				}
				l.work += 20
			}
		}
		if sum += o.weight * loss(overlap); sum >= limit {
			break
		}
	}
	return sum
}

// exits calls visit with the ends of the line, and with each t at which it enters or leaves a piece.
func (l *line) exits(visit func(t float64)) {
	visit(l.from)
	if !math.IsInf(l.to, 1) {
		visit(l.to)
	}
	for k := range l.obstacles {
		crossings := l.crossings[l.obstacles[k].first:l.obstacles[k].last]
		l.work += 8 * len(crossings)
		for n := range crossings {
			for _, t := range [...]float64{crossings[n].from, crossings[n].to} {
				if t > l.from && t < l.to && !covers(crossings, t) {
					visit(t)
				}
			}
		}
	}
}

func covers(crossings []crossing, t float64) bool {
	for k := range crossings {
		if crossings[k].holds(t) {
			return true
		}
	}
	return false
}

func (l *line) spot(t float64) Spot { return Spot{l.moving, l.origin.Add(l.direction.Times(t))} }

// cheapest returns the spot of least cost, if that is below a limit. The nearer wins a tie.
func (l *line) cheapest(limit float64) (s Spot, cost float64, found bool) {
	best := 0.0
	l.exits(func(t float64) {
		if limit == 0 && math.Abs(t) >= math.Abs(best) {
			return
		}
		if cost := l.cost(t, max(limit, touching)); cost < limit || cost == 0 {
			best, limit, found = t, cost, true
		}
	})
	return l.spot(best), limit, found
}

// firstFree returns the free spot of least t.
func (l *line) firstFree() (s Spot, found bool) {
	best := math.Inf(1)
	l.exits(func(t float64) {
		if t < best && l.cost(t, touching) == 0 {
			best, found = t, true
		}
	})
	return l.spot(best), found
}
