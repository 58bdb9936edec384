package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// pixels has the size of each unit of CSS, at 96 to the inch.
var pixels = map[string]float64{"": 1, "px": 1, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "pt": 96.0 / 72, "pc": 16, "q": 96 / 101.6}

// An svgReader keeps its first fault.
type svgReader struct {
	*drawing
	byID  map[string]*element
	fault error
}

func (r *svgReader) fail(e *element, cause string) { r.fault = cmp.Or(r.fault, e.fault(cause)) }

func readSVG(s *source) ([]Problem, error) {
	root, err := parseXML(s.data)
	if err != nil {
		return nil, err
	}
	if root.name != "svg" {
		return nil, root.fault("is neither an SVG drawing nor an ESICUP instance")
	}
	r := svgReader{drawing: newDrawing(s), byID: map[string]*element{}}
	r.index(root)
	scale := r.scaleFrom(1 / pixels["mm"])
	if width := strings.TrimSuffix(root.attribute("width"), "px"); width == "" || strings.ContainsAny(width[len(width)-1:], "0123456789.%") {
		if s.Unit != "" {
			scale = 1
			s.notef("the drawing has no real size, so a pixel is taken as 1 %s", string(s.Unit))
		} else {
			s.notef("the drawing has no real size, so 96 pixels are taken as 25.4 mm; with --units mm a pixel is a millimetre")
		}
	}
	view := r.viewport(root, root)
	// The page's y runs down, and ours up.
	r.drawChildren(root, geom.Scaling(scale, -scale).After(r.transform(root)).After(view), "", 0)
	if r.fault != nil {
		return nil, r.fault
	}
	return r.problem()
}

func (r *svgReader) index(e *element) {
	if id := e.attribute("id"); id != "" && r.byID[id] == nil {
		r.byID[id] = e
	}
	for _, child := range e.children {
		r.index(child)
	}
}

// length returns 0 for an attribute that is missing. So it does for a percentage of a viewport, where that is allowed.
func (r *svgReader) length(e *element, name string) float64 {
	text := strings.ToLower(e.attribute(name))
	digits := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz% ")
	unit, known := pixels[strings.TrimSpace(text[len(digits):])]
	v, err := strconv.ParseFloat(digits, 64)
	if text == "" || text == "auto" || strings.HasSuffix(text, "%") && (e.name == "svg" || e.name == "use" || e.name == "symbol") {
		return 0
	}
	if err != nil || !known {
		r.fail(e, fmt.Sprintf("%s must be a length in px, mm, cm, in, pt or pc, not %.40q", name, text))
	}
	return v * unit
}

func (r *svgReader) point(e *element, x, y string) geom.Point {
	return geom.Point{X: r.length(e, x), Y: r.length(e, y)}
}

// viewport fits an element's viewBox to the size that it, or a use of it, gives.
func (r *svgReader) viewport(e, sized *element) geom.Motion {
	scanner := pathScanner{rest: e.attribute("viewBox")}
	box := scanner.numbers()
	if len(box) == 0 && scanner.rest == "" {
		return geom.Scaling(1, 1)
	}
	if len(box) != 4 || !(box[2] > 0 && box[3] > 0) {
		r.fail(e, "viewBox needs four numbers, the last two positive")
		return geom.Scaling(1, 1)
	}
	size, own := r.point(sized, "width", "height"), r.point(e, "width", "height")
	x, y := cmp.Or(size.X, own.X)/box[2], cmp.Or(size.Y, own.Y)/box[3]
	x, y = cmp.Or(x, y, 1), cmp.Or(y, x, 1)
	scale, fit := geom.Point{X: x, Y: y}, e.attribute("preserveAspectRatio")
	if strings.Contains(fit, "slice") {
		scale = geom.Point{X: max(x, y), Y: max(x, y)}
	} else if !strings.Contains(fit, "none") {
		scale = geom.Point{X: min(x, y), Y: min(x, y)}
	}
	align := func(low, high string) float64 {
		if strings.Contains(fit, low) {
			return 0
		} else if strings.Contains(fit, high) {
			return 1
		}
		return 0.5
	}
	return geom.Scaling(scale.X, scale.Y).Shifted(geom.Point{
		X: (x-scale.X)*box[2]*align("xMin", "xMax") - scale.X*box[0], Y: (y-scale.Y)*box[3]*align("YMin", "YMax") - scale.Y*box[1],
	})
}

// property returns one from the style, or else the attribute.
func (e *element) property(name string) string {
	for declaration := range strings.SplitSeq(e.attribute("style"), ";") {
		if key, value, _ := strings.Cut(declaration, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return e.attribute(name)
}

func (r *svgReader) transform(e *element) geom.Motion {
	m := geom.Scaling(1, 1)
	for rest := e.property("transform"); strings.Trim(rest, " \t\n,") != "" && rest != "none"; {
		var call string
		call, rest, _ = strings.Cut(rest, ")")
		name, arguments, _ := strings.Cut(call, "(")
		scanner := pathScanner{rest: arguments}
		next, valid := transformOf(strings.Trim(name, " \t\n,"), scanner.numbers())
		if m = m.After(next); !valid || scanner.rest != "" {
			r.fail(e, fmt.Sprintf("the transform %.40q cannot be read", call+")"))
		}
	}
	return m
}

func transformOf(name string, v []float64) (m geom.Motion, valid bool) {
	n := len(v)
	v = append(v, make([]float64, 6)...)
	switch m = geom.Scaling(1, 1); name {
	case "matrix":
		return geom.Motion{X: geom.Point{X: v[0], Y: v[1]}, Y: geom.Point{X: v[2], Y: v[3]}, Shift: geom.Point{X: v[4], Y: v[5]}}, n == 6
	case "translate":
		return m.Shifted(geom.Point{X: v[0], Y: v[1]}), n == 1 || n == 2
	case "scale":
		return geom.Scaling(v[0], v[min(1, max(0, n-1))]), n == 1 || n == 2
	case "rotate":
		centre := geom.Point{X: v[1], Y: v[2]}
		return geom.Turning(v[0], false).Shifted(centre).After(m.Shifted(centre.Times(-1))), n == 1 || n == 3
	case "skewX":
		m.Y.X = math.Tan(v[0] * math.Pi / 180)
	case "skewY":
		m.X.Y = math.Tan(v[0] * math.Pi / 180)
	default:
		return m, false
	}
	return m, n == 1
}

func (r *svgReader) drawChildren(e *element, m geom.Motion, name string, depth int) {
	for _, child := range e.children {
		r.draw(child, m, name, depth)
	}
}

// madeUpID matches the names that drawing programs give to everything.
var madeUpID = pattern(`(?i)^(path|rect|circle|ellipse|polygon|polyline|line|g|use|svg|layer)[ _-]?[\d_-]*$`)

func (r *svgReader) draw(e *element, m geom.Motion, name string, depth int) {
	if depth > 0 {
		r.fault = cmp.Or(r.fault, r.refer(depth, e.line, "<"+e.name+">"))
	}
	if r.fault != nil {
		return
	}
	if e.property("display") == "none" || e.property("visibility") == "hidden" {
		r.ignored["hidden elements"]++
		return
	}
	if own := cmp.Or(e.attribute("label"), e.attribute("id")); own != "" && !madeUpID().MatchString(own) {
		name = own
	}
	switch m = m.After(r.transform(e)); e.name {
	case "g", "a", "switch":
		r.drawChildren(e, m, name, depth)
	case "svg":
		r.drawChildren(e, m.After(r.viewport(e, e).Shifted(r.point(e, "x", "y"))), name, depth)
	case "use":
		r.use(e, m.After(geom.Scaling(1, 1).Shifted(r.point(e, "x", "y"))), name, depth+1)
	case "text", "image", "foreignObject", "flowRoot":
		r.ignored["<"+e.name+">"]++
	default:
		for _, curves := range r.shape(e) {
			r.fault = cmp.Or(r.fault, r.add(stroke{curves, name, strings.TrimSpace("<" + e.name + "> " + e.attribute("id")), e.line}, m))
		}
	}
}

func (r *svgReader) use(e *element, m geom.Motion, name string, depth int) {
	switch target := r.byID[strings.TrimPrefix(e.attribute("href"), "#")]; {
	case target == nil:
		r.fail(e, fmt.Sprintf("this file has no element %.40q", e.attribute("href")))
	case target.name == "symbol":
		r.drawChildren(target, m.After(r.viewport(target, e)), cmp.Or(name, target.attribute("id")), depth)
	default:
		r.draw(target, m, name, depth)
	}
}

// shape returns the chains of a basic shape or a path, and none for any other element.
func (r *svgReader) shape(e *element) [][]geom.Curve {
	data := ""
	switch e.name {
	case "rect":
		if strings.HasSuffix(e.attribute("width"), "%") {
			r.ignored["backgrounds"]++
			return nil
		}
		return [][]geom.Curve{roundedRectangle(r.point(e, "x", "y"), r.point(e, "width", "height"), r.radii(e))}
	case "circle", "ellipse":
		radius, radii := r.length(e, "r"), r.radii(e)
		return [][]geom.Curve{geom.Arc(geom.Scaling(cmp.Or(radius, radii.X), cmp.Or(radius, radii.Y)).Shifted(r.point(e, "cx", "cy")), 0, 2*math.Pi)}
	case "line":
		return [][]geom.Curve{{geom.Line(r.point(e, "x1", "y1"), r.point(e, "x2", "y2"))}}
	case "polyline", "polygon":
		if data = e.attribute("points"); data != "" {
			data = "M" + data + map[string]string{"polygon": "Z"}[e.name]
		}
	case "path":
		data = e.attribute("d")
	}
	chains, err := parsePath(data)
	if err != nil {
		r.fail(e, err.Error())
	}
	return chains
}

func (r *svgReader) radii(e *element) geom.Point {
	radii := r.point(e, "rx", "ry")
	if e.attribute("rx") == "" || e.attribute("ry") == "" {
		return geom.Point{X: radii.X + radii.Y, Y: radii.X + radii.Y}
	}
	return radii
}

func roundedRectangle(at, size, radii geom.Point) (curves []geom.Curve) {
	if !(size.X > 0 && size.Y > 0) {
		return nil
	}
	if radii = (geom.Point{X: min(radii.X, size.X/2), Y: min(radii.Y, size.Y/2)}); !(radii.X > 0 && radii.Y > 0) {
		radii = geom.Point{}
	}
	low, high := at.Add(radii), at.Add(size).Sub(radii)
	var arcs []geom.Curve
	for k, centre := range []geom.Point{high, {X: low.X, Y: high.Y}, low, {X: high.X, Y: low.Y}} {
		arcs = append(arcs, geom.Arc(geom.Scaling(radii.X, radii.Y).Shifted(centre), float64(k)*math.Pi/2, math.Pi/2)...)
	}
	for k, arc := range arcs {
		curves = slices.Concat(curves, []geom.Curve{arc, geom.Line(arc.End(), arcs[(k+1)%len(arcs)].Start())})
	}
	return curves
}
