package draw

// The picture of one sheet, for any canvas.

import (
	"fmt"
	"math"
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
	// clipped shows only so much of what draw draws.
	clipped(box geom.Box, draw func())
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

// bandGap is the room between the bands of a long sheet.
const bandGap = 18.0

// bands returns the number of pieces in which a sheet is shown, one below the other, so that its parts can be read.
func (s *sheet) bands() int {
	const longest, most = 5, 100 // in widths; beyond so many bands they grow longer
	if s.Height > 0 {
		return 1
	}
	return int(min(most, math.Ceil(s.Length/s.Width/longest), float64(1+len(s.placements)/4)))
}

// extent returns the size of one band of a sheet's picture at scale 1.
func (s *sheet) extent() geom.Point {
	if s.Height > 0 {
		return geom.Point{X: project(s.Length, s.Width, 0).X, Y: project(0, s.Width, s.Height).Y - project(s.Length, 0, 0).Y}
	}
	return geom.Point{X: s.Length / float64(s.bands()), Y: s.Width}
}

// picture draws a sheet with its top left corner at a point, and returns its height.
func (r *Report) picture(c canvas, s *sheet, corner geom.Point, scale float64) float64 {
	step := scale*s.extent().Y + bandGap
	for band := range s.bands() {
		r.band(c, s, band, corner.Add(geom.Point{Y: float64(band) * step}), scale)
	}
	return float64(s.bands())*step - bandGap
}

func (r *Report) band(c canvas, s *sheet, band int, corner geom.Point, scale float64) {
	from, size := float64(band)*s.extent().X, s.extent().Times(scale)
	page := geom.Scaling(scale, -scale).Shifted(corner.Add(geom.Point{X: -scale * from, Y: size.Y}))
	if s.Height > 0 {
		r.cargo(c, s, page.After(geom.Scaling(1, 1).Shifted(geom.Point{Y: -project(s.Length, 0, 0).Y})))
		return
	}
	// The rim has room for the numbers of the cuts at the band's edges.
	view, rim := geom.Box{Low: corner, High: corner.Add(size)}, geom.Point{X: badgeRadius, Y: badgeRadius}
	if s.bands() == 1 {
		r.flat(c, s, page, view)
	} else {
		c.clipped(geom.Box{Low: view.Low.Sub(rim), High: view.High.Add(rim)}, func() { r.flat(c, s, page, view) })
		c.text(geom.Point{X: corner.X + 30, Y: corner.Y + size.Y + 10}, 7, false, faint, fmt.Sprintf("from x = %.6g", from))
	}
}

// flat draws what a view shows of a flat sheet.
func (r *Report) flat(c canvas, s *sheet, page geom.Motion, view geom.Box) {
	c.path(geom.Shape{rectangle(0, 0, s.Length, s.Width)}.Moved(page), pen{fill: &waste, stroke: ink, width: 1}, "")
	taken := crowd{}
	for _, o := range s.Offcuts {
		shape := geom.Shape{rectangle(o.X, o.Y, o.Length, o.Width)}.Moved(page)
		if !view.Near(shape[0].Bounds(), 0) {
			continue
		}
		c.path(shape, pen{fill: &colour{247, 247, 247}, stroke: faint, width: 0.5, dashed: true}, "offcut, "+size(o.Length, o.Width))
		taken.add(label(c, shape[0].Bounds(), faint, "offcut", size(o.Length, o.Width)))
	}
	boxes := make([]geom.Box, len(s.placements))
	for k := range s.placements {
		p := &s.placements[k]
		if p.Length > 0 && !view.Near(geom.Box{Low: page.Apply(geom.Point{X: p.X, Y: p.Y + p.Width}), High: page.Apply(geom.Point{X: p.X + p.Length, Y: p.Y})}, 0) {
			continue
		}
		shape, fill := r.outline(p).Moved(page), r.colours[p.Item]
		extent := shape[0].Bounds().Size()
		if !view.Near(shape[0].Bounds(), 0) {
			continue
		}
		c.path(shape, pen{fill: &fill, stroke: ink, width: min(0.7, extent.X/10, extent.Y/10)}, printable(p.Item)+", "+r.partSize(p))
		if min(extent.X, extent.Y) > smallestLabel {
			boxes[k] = labelBox(shape)
		}
	}
	for k, p := range s.placements {
		if box := boxes[k]; box != (geom.Box{}) {
			box.Low.X, box.High.X = max(box.Low.X, view.Low.X), min(box.High.X, view.High.X)
			taken.add(label(c, box, ink, printable(p.Item), size(p.Length, p.Width)))
		}
	}
	drawCuts(c, s.Cuts, r.in.Rules.Kerf, page, view, taken)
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
func drawCuts(c canvas, cuts []packing.Cut, kerf float64, page geom.Motion, view geom.Box, taken crowd) {
	for _, cut := range cuts {
		if ends := cutEnds(cut, kerf).Moved(page); view.Near(ends.Bounds(), badgeRadius) {
			c.path(geom.Shape{ends}, pen{stroke: blade, width: max(0.5, 1.5-0.3*float64(cut.Stage))}, "")
		}
	}
	for k, cut := range cuts {
		ends := cutEnds(cut, kerf).Moved(page)
		for _, share := range []float64{0.5, 0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.1, 0.9} {
			at, reach := ends[0].Add(ends[1].Sub(ends[0]).Times(share)), geom.Point{X: badgeRadius - 1, Y: badgeRadius - 1}
			if at.X < view.Low.X || at.X > view.High.X+1 || taken[crowdCell(at)] || ends[1].Sub(ends[0]).Norm() < 2*badgeRadius {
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
	// A name that is too long keeps both its ends, as either may tell it from others.
	cut := func(most int) string {
		if letters := []rune(name); len(letters) > most {
			return string(letters[:most*2/3]) + "…" + string(letters[len(letters)-most/3+1:])
		}
		return name
	}
	for _, lines := range [][]string{{name, detail}, {cut(24), detail}, {name}, {cut(24)}, {cut(12), detail}, {cut(12)}, {cut(6)}} {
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
