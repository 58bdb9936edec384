package geom

import (
	"math"
	"slices"
)

// A Curve is a rational Bézier curve with positive weights. It lies within the hull of its points.
type Curve struct {
	Points  Ring
	Weights []float64 // nil for all 1
}

// Line returns a straight curve.
func Line(from, to Point) Curve { return Curve{Points: Ring{from, to}} }

// Start returns its first point.
func (c Curve) Start() Point { return c.Points[0] }

// End returns its last point.
func (c Curve) End() Point { return c.Points[len(c.Points)-1] }

// Moved returns a copy of the curve, moved.
func (c Curve) Moved(m Motion) Curve {
	out := Curve{make(Ring, len(c.Points)), c.Weights}
	for k, p := range c.Points {
		out.Points[k] = m.Apply(p)
	}
	return out
}

// Reversed returns a copy that runs the other way.
func (c Curve) Reversed() Curve {
	out := Curve{slices.Clone(c.Points), slices.Clone(c.Weights)}
	slices.Reverse(out.Points)
	slices.Reverse(out.Weights)
	return out
}

// Arc returns a part of the unit circle, moved: from an angle, through a sweep, both in radians.
func Arc(m Motion, from, sweep float64) (curves []Curve) {
	pieces := math.Ceil(min(4, math.Abs(sweep)/(math.Pi/2)) - 1e-9)
	at := func(angle, radius float64) Point {
		return m.Apply(Point{math.Cos(angle), math.Sin(angle)}.Times(radius))
	}
	for k, half := 0.0, sweep/pieces/2; k < pieces; k++ {
		start := from + 2*half*k
		curves = append(curves, Curve{Ring{at(start, 1), at(start+half, 1/math.Cos(half)), at(start+2*half, 1)}, []float64{1, math.Cos(half), 1}})
	}
	return curves
}

// Bulged returns the arc between two points whose sweep is 4·atan(bulge).
func Bulged(from, to Point, bulge float64) []Curve {
	if math.Abs(bulge) < 1e-7 || from == to {
		return []Curve{Line(from, to)}
	}
	chord := to.Sub(from)
	centre := from.Add(chord.Times(0.5)).Add(Point{-chord.Y, chord.X}.Times((1/bulge - bulge) / 4))
	radius := from.Sub(centre)
	curves := Arc(Motion{radius, Point{-radius.Y, radius.X}, centre}, 0, 4*math.Atan(bulge))
	curves[0].Points[0], curves[len(curves)-1].Points[2] = from, to
	return curves
}

// Bulge undoes Bulged for one curve, and reports whether it is a line or an arc of a circle.
func (c Curve) Bulge() (bulge float64, circular bool) {
	if len(c.Points) != 3 || c.Weights == nil {
		return 0, len(c.Points) == 2
	}
	in, out := c.Points[1].Sub(c.Points[0]), c.Points[2].Sub(c.Points[1])
	sweep := math.Atan2(in.Cross(out), in.Dot(out))
	weight := c.Weights[1] / math.Sqrt(c.Weights[0]*c.Weights[2])
	return math.Tan(sweep / 4), math.Abs(in.Norm()/out.Norm()-1) < 1e-6 && math.Abs(weight-math.Cos(sweep/2)) < 1e-6
}

// A weighted is a point in homogeneous coordinates.
type weighted struct {
	Point
	w float64
}

func (p weighted) towards(q weighted, t float64) weighted {
	return weighted{p.Times(1 - t).Add(q.Times(t)), p.w*(1-t) + q.w*t}
}

func lifted(points Ring, weights []float64) []weighted {
	out := make([]weighted, len(points))
	for k, p := range points {
		if out[k] = (weighted{p, 1}); weights != nil {
			out[k] = weighted{p.Times(weights[k]), weights[k]}
		}
	}
	return out
}

func curveOf(points []weighted) Curve {
	c := Curve{make(Ring, len(points)), make([]float64, len(points))}
	for k, p := range points {
		c.Points[k], c.Weights[k] = p.Times(1/p.w), p.w
	}
	if slices.Max(c.Weights)-slices.Min(c.Weights) < 1e-12 {
		c.Weights = nil
	}
	return c
}

// Spline returns the spans of a NURBS curve, by the blossom of each. It needs
// degree+1 more knots than points, which do not fall.
func Spline(points Ring, weights, knots []float64, degree int) (curves []Curve) {
	all := lifted(points, weights)
	for span := degree; span < len(points); span++ {
		if knots[span] == knots[span+1] {
			continue
		}
		controls := make([]weighted, degree+1)
		for n := range controls {
			d := slices.Clone(all[span-degree : span+1])
			for round := 1; round <= degree; round++ {
				t := knots[span]
				if round <= n {
					t = knots[span+1]
				}
				for k := degree; k >= round; k-- {
					low, high := knots[span-degree+k], knots[span+1+k-round]
					d[k] = d[k-1].towards(d[k], (t-low)/(high-low))
				}
			}
			controls[n] = d[degree]
		}
		curves = append(curves, curveOf(controls))
	}
	return curves
}

func (c Curve) halves() (first, second Curve) {
	d := lifted(c.Points, c.Weights)
	left := make([]weighted, len(d))
	for round := range d {
		left[round] = d[0]
		for k := range len(d) - 1 - round {
			d[k] = d[k].towards(d[k+1], 0.5)
		}
	}
	return curveOf(left), curveOf(d)
}

// Flatten appends the points, but for the last, of a chain within a tolerance of the curve. With side 1
// the chain never lies to the left of the curve, and with -1 never to its right. With 0 it is the chords.
func (c Curve) Flatten(chain Ring, tolerance float64, side int) Ring {
	const deepest = 12
	return c.flatten(chain, tolerance, side, deepest)
}

func (c Curve) flatten(chain Ring, tolerance float64, side, depth int) Ring {
	from, to := c.Start(), c.End()
	if depth > 0 && slices.ContainsFunc(c.Points, func(p Point) bool { return Distance(p, from, to) > tolerance }) {
		first, second := c.halves()
		return second.flatten(first.flatten(chain, tolerance, side, depth-1), tolerance, side, depth-1)
	}
	chain = append(chain, from)
	start := len(chain) - 1
	// The points on the outer side of the chord, as far as they are corners of their hull.
	for _, p := range c.Points[1:] {
		if side != 0 && (p == to || Turn(from, to, p) == -side) {
			for n := len(chain); n-2 >= start && Turn(chain[n-2], chain[n-1], p) != side; n-- {
				chain = chain[:n-1]
			}
			if p != to {
				chain = append(chain, p)
			}
		}
	}
	return chain
}
