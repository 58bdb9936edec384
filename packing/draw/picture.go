package draw

// The picture of one sheet, for any canvas.

import (
	"strconv"
	"unicode/utf8"

	"github.com/dpsolve/dpsolve/packing"
	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

type colour struct{ r, g, b uint8 }

func (c colour) shaded(f float64) colour {
	return colour{uint8(float64(c.r) * f), uint8(float64(c.g) * f), uint8(float64(c.b) * f)}
}

var (
	ink, faint, paper = colour{27, 27, 27}, colour{120, 120, 120}, colour{255, 255, 255}
	waste, blade      = colour{226, 226, 226}, colour{190, 35, 35}
	// palette has light fills that carry dark text.
	palette = []colour{
		{166, 206, 227}, {253, 212, 158}, {178, 223, 138}, {251, 180, 174}, {202, 178, 214},
		{255, 237, 138}, {153, 216, 201}, {229, 201, 165}, {244, 202, 228}, {198, 212, 240},
	}
)

// A pen says how to draw. A nil fill is none.
type pen struct {
	fill   *colour
	stroke colour
	width  float64
	dashed bool
}

// A canvas has y downwards, in points.
type canvas interface {
	// path fills by the even-odd rule. A ring of two points is a line.
	path(shape geom.Shape, p pen, tooltip string)
	// text is centred on a point, and runs upwards if upright.
	text(at geom.Point, size float64, upright bool, c colour, text string)
}

const (
	labelSize = 11.0
	// smallestLabel is the least size at which text is worth drawing.
	smallestLabel = 4.5
	// letterWidth is a generous mean width of a letter, for each unit of its size.
	letterWidth = 0.6
	// badgeRadius is that of a cut's number, and the margin that a picture needs.
	badgeRadius = 7.0
)

// extent returns the size of a sheet's picture at scale 1.
func (s *sheet) extent() geom.Point {
	if s.Height > 0 {
		return geom.Point{X: project(s.Length, s.Width, 0).X, Y: project(0, s.Width, s.Height).Y - project(s.Length, 0, 0).Y}
	}
	return geom.Point{X: s.Length, Y: s.Width}
}

// picture draws a sheet with its top left corner at a point.
func (r *Report) picture(c canvas, s *sheet, corner geom.Point, scale float64) {
	page := geom.Scaling(scale, -scale).Shifted(corner.Add(geom.Point{Y: scale * s.extent().Y}))
	if s.Height > 0 {
		r.cargo(c, s, page.After(geom.Scaling(1, 1).Shifted(geom.Point{Y: -project(s.Length, 0, 0).Y})))
		return
	}
	c.path(geom.Shape{rectangle(0, 0, s.Length, s.Width)}.Moved(page), pen{fill: &waste, stroke: ink, width: 1}, "")
	taken := crowd{}
	for _, o := range s.Offcuts {
		shape := geom.Shape{rectangle(o.X, o.Y, o.Length, o.Width)}.Moved(page)
		c.path(shape, pen{fill: &colour{247, 247, 247}, stroke: faint, width: 0.5, dashed: true}, "offcut, "+size(o.Length, o.Width))
		taken.add(label(c, shape[0].Bounds(), faint, "offcut", size(o.Length, o.Width)))
	}
	boxes := make([]geom.Box, len(s.placements))
	for k := range s.placements {
		p := &s.placements[k]
		shape, fill := r.outline(p).Moved(page), r.colours[p.Item]
		extent := shape[0].Bounds().Size()
		c.path(shape, pen{fill: &fill, stroke: ink, width: min(0.7, extent.X/10, extent.Y/10)}, printable(p.Item)+", "+r.partSize(p))
		if min(extent.X, extent.Y) > smallestLabel {
			boxes[k] = labelBox(shape)
		}
	}
	for k, p := range s.placements {
		taken.add(label(c, boxes[k], ink, printable(p.Item), size(p.Length, p.Width)))
	}
	drawCuts(c, s.Cuts, r.in.Rules.Kerf, page, taken)
}

// cutEnds returns the ends of the middle of a cut.
func cutEnds(cut packing.Cut, kerf float64) geom.Ring {
	if at := cut.At + kerf/2; cut.Direction == packing.Across {
		return geom.Ring{{X: at, Y: cut.From}, {X: at, Y: cut.To}}
	}
	return geom.Ring{{X: cut.From, Y: cut.At + kerf/2}, {X: cut.To, Y: cut.At + kerf/2}}
}

// A crowd has the points, on a fine grid, at which a cut's number would hide other text.
type crowd map[[2]int]bool

const crowdStep = 3.0

func crowdCell(p geom.Point) [2]int { return [2]int{int(p.X / crowdStep), int(p.Y / crowdStep)} }

func (c crowd) add(text geom.Box) {
	reach := geom.Point{X: badgeRadius, Y: badgeRadius}
	low, high := crowdCell(text.Low.Sub(reach)), crowdCell(text.High.Add(reach))
	for x := low[0]; x <= high[0] && text != (geom.Box{}); x++ {
		for y := low[1]; y <= high[1]; y++ {
			c[[2]int{x, y}] = true
		}
	}
}

// drawCuts numbers each cut on its line, at a place with no other text. Without one, the table has it.
func drawCuts(c canvas, cuts []packing.Cut, kerf float64, page geom.Motion, taken crowd) {
	for _, cut := range cuts {
		c.path(geom.Shape{cutEnds(cut, kerf)}.Moved(page), pen{stroke: blade, width: max(0.5, 1.5-0.3*float64(cut.Stage))}, "")
	}
	for k, cut := range cuts {
		ends := cutEnds(cut, kerf).Moved(page)
		for _, share := range []float64{0.5, 0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.1, 0.9} {
			at, reach := ends[0].Add(ends[1].Sub(ends[0]).Times(share)), geom.Point{X: badgeRadius - 1, Y: badgeRadius - 1}
			if taken[crowdCell(at)] || ends[1].Sub(ends[0]).Norm() < 2*badgeRadius {
				continue
			}
			taken.add(geom.Box{Low: at.Sub(reach), High: at.Add(reach)})
			var disc geom.Ring
			for degrees := 0.0; degrees < 360; degrees += 15 {
				disc = append(disc, geom.Turning(degrees, false).Shifted(at).Apply(geom.Point{X: badgeRadius}))
			}
			text := strconv.Itoa(k + 1)
			c.path(geom.Shape{disc}, pen{fill: &paper, stroke: blade, width: 0.7}, "cut "+text)
			c.text(at, min(8.5, 20/float64(len(text))), false, blade, text)
			break
		}
	}
}

// label centres two lines in a box, or one, along whichever side lets them be larger.
// It returns about the box that they fill.
func label(c canvas, box geom.Box, tint colour, name, detail string) geom.Box {
	for _, lines := range [][]string{{name, detail}, {name}} {
		letters := 1
		for _, line := range lines {
			letters = max(letters, utf8.RuneCountInString(line)+2)
		}
		fit := func(along, across float64) float64 {
			return min(labelSize, along/(letterWidth*float64(letters)), across/(1.3*float64(len(lines))))
		}
		height, down := fit(box.Size().X, box.Size().Y), geom.Point{Y: 1}
		if upright := fit(box.Size().Y, box.Size().X); upright > 1.3*height {
			height, down = upright, geom.Point{X: 1}
		}
		if height < smallestLabel || lines[len(lines)-1] == "" {
			continue
		}
		for k, line := range lines {
			c.text(box.Centre().Add(down.Times(1.2*height*(float64(k)-float64(len(lines)-1)/2))), height, down.X == 1, tint, line)
		}
		half := geom.Point{X: letterWidth * float64(letters-3), Y: float64(len(lines))}.Times(height / 2)
		if down.X == 1 {
			half.X, half.Y = half.Y, half.X
		}
		return geom.Box{Low: box.Centre().Sub(half), High: box.Centre().Add(half)}
	}
	return geom.Box{}
}
