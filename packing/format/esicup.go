package format

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/dpsolve/dpsolve/packing"
	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// An esicup reads the nesting XML of that group. It keeps its first fault.
type esicup struct {
	polygons map[string]*element
	fault    error
}

func (r *esicup) number(e *element, name, otherwise string) float64 {
	v, err := strconv.ParseFloat(cmp.Or(e.attribute(name), otherwise), 64)
	if err != nil || !(math.Abs(v) < 1e15) {
		r.fault = cmp.Or(r.fault, e.fault(fmt.Sprintf("%s must be a number, not %.40q", name, e.attribute(name))))
		return 0
	}
	return v
}

// rings returns a piece's outline, then its holes. It has at least a point.
func (r *esicup) rings(piece *element) (rings [][][2]float64) {
	for _, component := range piece.find("component") {
		polygon, ring := r.polygons[component.attribute("idPolygon")], [][2]float64(nil)
		if polygon == nil {
			r.fault = cmp.Or(r.fault, component.fault(fmt.Sprintf("there is no polygon %.40q", component.attribute("idPolygon"))))
			continue
		}
		for _, segment := range polygon.find("lines", "segment") {
			ring = append(ring, [2]float64{r.number(segment, "x0", "") + r.number(component, "xOffset", "0"), r.number(segment, "y0", "") + r.number(component, "yOffset", "0")})
		}
		rings = append(rings, ring)
	}
	if len(rings) == 0 || len(rings[0]) == 0 {
		r.fault = cmp.Or(r.fault, piece.fault("has no outline"))
		return [][][2]float64{{{}}}
	}
	return rings
}

func readESICUP(s *source) ([]Problem, error) {
	root, err := parseXML(s.data)
	if err != nil {
		return nil, err
	}
	r, in := esicup{polygons: map[string]*element{}}, new(packing.Instance)
	for _, polygon := range root.find("polygons", "polygon") {
		r.polygons[polygon.attribute("id")] = polygon
	}
	for _, name := range root.find("name") {
		in.Name = name.text
	}
	for _, board := range root.find("problem", "boards", "piece") {
		length, width, rectangle := rectangleOf(r.rings(board)[0])
		if !rectangle {
			r.fault = cmp.Or(r.fault, board.fault("a board must be a rectangle"))
		}
		c := packing.Container{ID: board.attribute("id"), Width: width}
		if s.Goal != "" && s.Goal != packing.GoalLength { // a strip's board is just long enough for anything
			c.Length = length
		}
		in.Containers = append(in.Containers, c)
	}
	var lines []int
	for _, piece := range root.find("problem", "lot", "piece") {
		rings := r.rings(piece)
		it := packing.Item{ID: piece.attribute("id"), Count: int(r.number(piece, "quantity", "1")), Polygon: rings[0]}
		if len(rings) > 1 {
			it.Holes = rings[1:]
		}
		for _, choice := range piece.find("orientation", "enumeration") {
			it.Angles = append(it.Angles, r.number(choice, "angle", ""))
		}
		for _, interval := range piece.find("orientation", "interval") {
			r.fault = cmp.Or(r.fault, interval.fault("is not supported: list the angles"))
		}
		in.Items, lines = append(in.Items, it), append(lines, piece.line)
	}
	problems := s.one(in)
	problems[0].locate = byLine(lines)
	return problems, r.fault
}

// rectangleOf returns the size of a ring's box, and whether the ring is that box.
func rectangleOf(points [][2]float64) (length, width float64, rectangle bool) {
	ring := geom.RingOf(points)
	size := ring.Bounds().Size()
	return size.X, size.Y, math.Abs(ring.Area()) > size.X*size.Y*(1-1e-9)
}
