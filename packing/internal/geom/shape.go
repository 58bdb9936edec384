package geom

import (
	"fmt"
	"slices"
)

// A Shape is a counter-clockwise outline, then its clockwise holes.
type Shape []Ring

// Area returns the area without the holes.
func (s Shape) Area() (area float64) {
	for _, r := range s {
		area += r.Area()
	}
	return area
}

// Moved returns a copy of the shape, moved.
func (s Shape) Moved(m Motion) Shape {
	out := make(Shape, len(s))
	for k, r := range s {
		out[k] = r.Moved(m)
	}
	return out
}

// A Fault is why rings make no shape.
type Fault struct {
	Ring  int
	Cause string
	At    Point
}

func (f *Fault) Error() string { return fmt.Sprintf("%s at (%.10g, %.10g)", f.Cause, f.At.X, f.At.Y) }

// NewShape takes an outline and its holes, none empty, in either winding and with
// any repeated points. Rings may touch, but not cross.
func NewShape(rings []Ring) (Shape, *Fault) {
	s := make(Shape, len(rings))
	for k, r := range rings {
		if s[k] = r.cleaned(); len(s[k]) < 3 {
			return nil, &Fault{k, "has no area: it is a point or a line", r[0]}
		}
		if (s[k].Area() > 0) != (k == 0) {
			slices.Reverse(s[k])
		}
	}
	edges := s.edges()
	if fault := crossing(edges); fault != nil {
		return nil, fault
	}
	// Rings that cross only at their points, or holes astray, show as two edges in a row that face the same way.
	var fault *Fault
	height := s[0].Bounds().Size().Y
	sweep(edges, func(low, high *edge, left, right float64) {
		x := (left + right) / 2
		if fault == nil && (!low.floor || high.floor) && high.at(x)-low.at(x) > 1e-9*height && right-left > 1e-9*height {
			fault = &Fault{0, "crosses itself", Point{left, low.at(left)}}
			if ring := max(low.ring, high.ring); ring > 0 {
				fault.Ring, fault.Cause = ring, "is not inside the outline and clear of the other holes"
			}
		}
	})
	if size := s[0].Bounds().Size(); fault == nil && s.Area() <= 1e-9*size.Dot(size) {
		fault = &Fault{0, "has no area to speak of", s[0][0]}
	}
	return s, fault
}

// cleaned drops repeated points, and those at which the ring goes straight on.
func (r Ring) cleaned() Ring {
	straight := func(a, b, c Point) bool { return b.Sub(a).Dot(c.Sub(b)) > 0 && Turn(a, b, c) == 0 }
	var out Ring
	for _, p := range r {
		if n := len(out); n > 1 && straight(out[n-2], out[n-1], p) {
			out[n-1] = p
		} else if n == 0 || p != out[n-1] {
			out = append(out, p)
		}
	}
	for n := len(out); n > 2; n = len(out) {
		switch {
		case out[n-1] == out[0] || straight(out[n-2], out[n-1], out[0]):
			out = out[:n-1]
		case straight(out[n-1], out[0], out[1]):
			out = out[1:]
		default:
			return out
		}
	}
	return out
}
