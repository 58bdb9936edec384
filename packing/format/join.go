package format

import (
	"math"
	"slices"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// A joiner finds the strokes that end near a point.
type joiner struct {
	strokes []stroke
	gap     float64
	ends    map[[2]int64][]int
	used    []bool
}

func (j *joiner) cell(p geom.Point) [2]int64 {
	return [2]int64{int64(math.Floor(p.X / j.gap)), int64(math.Floor(p.Y / j.gap))}
}

// take returns the curves of the unused stroke with the nearest end, from that end on.
func (j *joiner) take(p geom.Point) (curves []geom.Curve) {
	best, least, centre := -1, j.gap, j.cell(p)
	for n := range int64(9) {
		cell := [2]int64{centre[0] + n/3 - 1, centre[1] + n%3 - 1}
		for len(j.ends[cell]) > 0 && j.used[j.ends[cell][0]] {
			j.ends[cell] = j.ends[cell][1:]
		}
		const mostAtOnePoint = 16
		for _, k := range j.ends[cell][:min(len(j.ends[cell]), mostAtOnePoint)] {
			if distance := min(j.strokes[k].start().Sub(p).Norm(), j.strokes[k].end().Sub(p).Norm()); distance <= least && !j.used[k] {
				best, least = k, distance
			}
		}
	}
	if best < 0 {
		return nil
	}
	if j.used[best] = true; j.strokes[best].start().Sub(p).Norm() == least {
		return j.strokes[best].curves
	}
	return j.strokes[best].reversed()
}

func (j *joiner) closed(s *stroke) bool {
	return s.start().Sub(s.end()).Norm() <= j.gap && (len(s.curves) > 1 || len(s.curves[0].Points) > 2)
}

// join returns the closed contours, and the chains that stay open. Of strokes drawn twice it keeps one.
func (d *drawing) join() (closed, open []stroke) {
	var corners geom.Ring
	for _, s := range d.strokes {
		corners = append(corners, s.bounds().Low, s.bounds().High)
	}
	j := joiner{strokes: d.strokes, gap: looseEnds * corners.Bounds().Size().Norm(), ends: map[[2]int64][]int{}, used: make([]bool, len(d.strokes))}
	type fingerprint struct {
		low, high, ends, middle [2]int64
		curves                  int
	}
	drawn := map[fingerprint]bool{}
	for k := range j.strokes {
		s, sum := &j.strokes[k], geom.Point{}
		for _, c := range s.curves {
			sum = sum.Add(c.Points.Bounds().Centre())
		}
		span := s.end().Sub(s.start())
		f := fingerprint{j.cell(s.bounds().Low), j.cell(s.bounds().High), j.cell(geom.Point{X: math.Copysign(j.gap, span.X*span.Y+0)}), j.cell(sum), len(s.curves)}
		if j.used[k], drawn[f] = drawn[f], true; j.used[k] {
			d.ignored["repeated outlines"]++
		} else if !j.closed(s) {
			j.ends[j.cell(s.start())], j.ends[j.cell(s.end())] = append(j.ends[j.cell(s.start())], k), append(j.ends[j.cell(s.end())], k)
		}
	}
	for k, s := range j.strokes {
		if j.used[k] {
			continue
		}
		j.used[k], s.curves = true, slices.Clone(s.curves)
		for turns := 0; turns < 2 && !j.closed(&s); {
			if more := j.take(s.end()); more != nil {
				s.curves = append(s.curves, more...)
			} else {
				s.curves, turns = s.reversed(), turns+1
			}
		}
		if j.closed(&s) {
			closed = append(closed, s)
		} else {
			open = append(open, s)
		}
	}
	return closed, open
}
