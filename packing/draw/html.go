package draw

import (
	_ "embed" // for the page's template and script
	"html/template"
	"io"
	"math"

	"github.com/dpsolve/dpsolve/packing"
	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed viewer.js
	viewerScript string
)

type page struct {
	Title, Status, Verdict, Legend, Effort string
	Facts                                  []fact
	Sheets                                 []section
	Plot                                   template.HTML
	Scenes                                 []scene
	Script                                 template.JS
}

// A section shows one sheet: as a picture, or as the scene with the same number.
type section struct {
	Caption string
	Picture template.HTML
	Steps   int
	Tables  []table
}

type scene struct {
	Size   [3]float64      `json:"size"`
	Frame  [][2][3]float64 `json:"frame"`
	Bricks []brick         `json:"bricks"`
}

// HTML writes one page that needs no other file: the verdict in plain words, each layout with
// its tables, and the search's progress. Boxes can be turned, and stepped through in loading order.
func (r *Report) HTML(w io.Writer) error {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	p := page{Title: r.title(), Status: string(r.solution.Status), Verdict: r.verdict(), Legend: r.legend(), Effort: Effort(r.solution.Stats), Facts: r.facts(), Plot: plot(r.solution.Stats)}
	scale := r.scale(pageWidth-2*badgeRadius, tallest)
	for k := range r.sheets {
		s := &r.sheets[k]
		own := section{Caption: r.caption(s), Tables: r.tables(s)}
		if s.Height > 0 {
			own.Steps, p.Script = len(s.placements), template.JS(viewerScript)
			p.Scenes = append(p.Scenes, scene{[3]float64{s.Length, s.Width, s.Height}, s.frame(), r.bricks(s)})
		} else {
			var c svgCanvas // it escapes every name
			height := r.picture(&c, s, geom.Point{X: badgeRadius, Y: badgeRadius}, scale)
			own.Picture = template.HTML(c.document(height + 3*badgeRadius))
		}
		p.Sheets = append(p.Sheets, own)
	}
	return t.Execute(w, p)
}

// plot draws the objective and the bound against the logarithm of time.
func plot(stats packing.Stats) template.HTML {
	const left, right, top, bottom, earliest = 90.0, pageWidth - 70, 14.0, 220.0, 1e-4
	history := stats.History
	if len(history) == 0 {
		return ""
	}
	last := history[len(history)-1]
	low, high := math.Inf(1), math.Inf(-1)
	for _, step := range history {
		for _, v := range [...]float64{step.Objective.Float64(), step.Bound.Float64()} {
			if v > 0 {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	if !(low <= high) {
		return ""
	}
	pad := max((high-low)/12, high/1000)
	first := math.Floor(math.Log10(max(earliest, history[0].Seconds)))
	end := max(first+1, math.Log10(max(stats.Seconds, last.Seconds)))
	x := func(seconds float64) float64 {
		return left + (right-left)*max(0, math.Log10(max(earliest, seconds))-first)/(end-first)
	}
	y := func(v float64) float64 { return bottom - (bottom-top)*(v-low+pad)/(high-low+2*pad) }
	var c svgCanvas
	grid := pen{stroke: waste, width: 1}
	for decade := first; decade <= end; decade++ {
		at := x(math.Pow(10, decade))
		c.path(geom.Shape{{{X: at, Y: top}, {X: at, Y: bottom}}}, grid, "")
		c.text(geom.Point{X: at, Y: bottom + 14}, 12, false, faint, number(math.Pow(10, decade))+" s")
	}
	for _, v := range []float64{low, high} {
		c.path(geom.Shape{{{X: left, Y: y(v)}, {X: right, Y: y(v)}}}, grid, "")
		c.text(geom.Point{X: left / 2, Y: y(v)}, 12, false, faint, number(v))
	}
	curve := func(name string, tint colour, offset float64, value func(packing.Step) packing.Decimal) {
		var lines geom.Shape
		at := geom.Point{Y: math.NaN()}
		for _, step := range append(history, packing.Step{Seconds: math.Pow(10, end), Objective: last.Objective, Bound: last.Bound}) {
			if v := value(step).Float64(); v > 0 {
				next := geom.Point{X: x(step.Seconds), Y: y(v)}
				if corner := (geom.Point{X: next.X, Y: at.Y}); !math.IsNaN(at.Y) {
					lines = append(lines, geom.Ring{at, corner}, geom.Ring{corner, next})
				}
				at = next
			}
		}
		if lines != nil {
			c.path(lines, pen{stroke: tint, width: 2}, name)
			c.text(at.Add(geom.Point{X: 30, Y: offset}), 12, false, tint, name)
		}
	}
	apart := math.Copysign(7, last.Objective.Float64()-last.Bound.Float64())
	curve("bound", colour{214, 120, 20}, apart, func(s packing.Step) packing.Decimal { return s.Bound })
	curve("layout", colour{30, 100, 180}, -apart, func(s packing.Step) packing.Decimal { return s.Objective })
	return template.HTML(c.document(bottom + 30))
}
