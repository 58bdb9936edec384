package draw

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// Sizes on the page, in pixels.
const (
	pageWidth, margin = 1000.0, 24.0
	tallest           = 620.0 // of one sheet
	rowHeight         = 16.0
	// mostRows is the most of a table that an SVG shows.
	mostRows = 40
)

func (c colour) hex() string { return fmt.Sprintf("#%02x%02x%02x", c.r, c.g, c.b) }

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}

type svgCanvas struct{ strings.Builder }

func (c *svgCanvas) path(shape geom.Shape, p pen, tooltip string) {
	var data []byte
	for _, ring := range shape {
		for k, point := range ring {
			data = strconv.AppendFloat(append(data, "ML"[min(k, 1)]), point.X, 'f', 2, 64)
			data = strconv.AppendFloat(append(data, ' '), point.Y, 'f', 2, 64)
		}
		if len(ring) > 2 {
			data = append(data, 'Z')
		}
	}
	fill, dashes := "none", ""
	if p.fill != nil {
		fill = p.fill.hex()
	}
	if p.dashed {
		dashes = ` stroke-dasharray="4 3"`
	}
	if tooltip != "" {
		tooltip = "<title>" + escape(tooltip) + "</title>"
	}
	fmt.Fprintf(c, `<path d="%s" fill="%s" stroke="%s" stroke-width="%.2g"%s>%s</path>`+"\n", data, fill, p.stroke.hex(), p.width, dashes, tooltip)
}

func (c *svgCanvas) text(at geom.Point, size float64, upright bool, tint colour, text string) {
	turn := ""
	if upright {
		turn = " rotate(-90)"
	}
	fmt.Fprintf(c, `<text transform="translate(%.1f %.1f)%s" y="%.1f" font-size="%.1f" fill="%s" text-anchor="middle">%s</text>`+"\n",
		at.X, at.Y, turn, 0.35*size, size, tint.hex(), escape(text))
}

func (c *svgCanvas) clipped(box geom.Box, draw func()) {
	fmt.Fprintf(c, `<svg x="%.1f" y="%.1f" width="%.1f" height="%.1f" viewBox="%.1[1]f %.1[2]f %.1[3]f %.1[4]f">`+"\n", box.Low.X, box.Low.Y, box.Size().X, box.Size().Y)
	draw()
	c.WriteString("</svg>\n")
}

// line writes text from the left, on a baseline.
func (c *svgCanvas) line(x, y, size float64, weight, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" font-size="%g" font-weight="%s">%s</text>`+"\n", x, y, size, weight, escape(text))
}

// document wraps what has been drawn.
func (c *svgCanvas) document(height float64) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%.0f" viewBox="0 0 %[1]g %.0[2]f" font-family="Helvetica, Arial, sans-serif" `+
		`fill="%s" fill-rule="evenodd" stroke-linejoin="round">`+"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n", pageWidth, height, ink.hex(), c.String())
}

// scale is the one at which every sheet fits a size.
func (r *Report) scale(width, height float64) float64 {
	var largest geom.Point
	for k := range r.sheets {
		largest = geom.Point{X: max(largest.X, r.sheets[k].extent().X), Y: max(largest.Y, r.sheets[k].extent().Y)}
	}
	return min(width/largest.X, height/largest.Y)
}

// headline has the facts on one line.
func (r *Report) headline() string {
	var words []string
	for _, f := range r.facts() {
		words = append(words, f.Name+" "+f.Value)
	}
	return strings.Join(words, "  ·  ")
}

// SVG draws each distinct sheet, all at one scale, with its parts, numbered cuts and offcuts, and their tables.
func (r *Report) SVG(w io.Writer) error {
	var c svgCanvas
	c.line(margin, margin+14, 20, "bold", r.title())
	c.line(margin, margin+36, 13, "normal", r.headline())
	c.line(margin, margin+54, 13, "normal", r.verdict())
	c.line(margin, margin+72, 13, "normal", r.legend())
	top, scale := margin+78, r.scale(pageWidth-2*margin, tallest)
	for k := range r.sheets {
		s := &r.sheets[k]
		c.line(margin, top+26, 14, "bold", r.caption(s))
		height := r.picture(&c, s, geom.Point{X: margin, Y: top + 38}, scale)
		top = c.tables(r.tables(s), top+52+height)
	}
	out := bufio.NewWriter(w)
	fmt.Fprint(out, c.document(top+margin))
	return out.Flush()
}

// widths returns those of a table's columns, in letters.
func (t table) widths() []float64 {
	const longest, gap = 40, 2
	widths := make([]float64, len(t.Rows[0]))
	for _, row := range t.Rows {
		for k, cell := range row {
			widths[k] = max(widths[k], float64(min(longest, utf8.RuneCountInString(cell))+gap))
		}
	}
	return widths
}

// tables sets them side by side as far as they fit, and returns where they end.
func (c *svgCanvas) tables(tables []table, top float64) (bottom float64) {
	const size = 11
	x := margin
	for _, t := range tables {
		widths, whole := t.widths(), 0.0
		for k := range widths {
			widths[k] *= size * letterWidth
			whole += widths[k]
		}
		if x > margin && x+whole > pageWidth {
			x, top = margin, bottom+rowHeight/2
		}
		c.line(x, top+rowHeight, size+1, "bold", t.Title)
		y := top + rowHeight
		for n, row := range t.Rows[:min(len(t.Rows), mostRows)] {
			y += rowHeight
			for k, at := 0, x; k < len(row); k, at = k+1, at+widths[k] {
				c.line(at, y, size, map[bool]string{true: "bold", false: "normal"}[n == 0], row[k])
			}
		}
		if more := len(t.Rows) - mostRows; more > 0 {
			y += rowHeight
			c.line(x, y, size, "normal", fmt.Sprintf("and %d more: see the PDF or HTML", more))
		}
		x, bottom = x+max(whole, 200)+margin, max(bottom, y)
	}
	return max(top, bottom)
}
