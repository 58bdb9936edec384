package draw

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// A4 on its side, in points.
const (
	paperWidth, paperHeight, paperMargin = 842.0, 595.0, 30.0
	pictureHeight                        = 320.0
	tableSize, tableLine                 = 8.0, 10.5
	font                                 = "go"
)

type pdfCanvas struct {
	*fpdf.Fpdf
	// x and y are where the next row of a table goes, and top where its column starts.
	x, y, top, columnWidth float64
	heading                string
}

// encodable replaces the characters beyond the basic plane, which the library cannot number.
func encodable(text string) string {
	return strings.Map(func(r rune) rune { return map[bool]rune{true: r, false: '?'}[r < 0xfffd] }, text)
}

func (c *pdfCanvas) path(shape geom.Shape, p pen, _ string) {
	c.SetDrawColor(int(p.stroke.r), int(p.stroke.g), int(p.stroke.b))
	c.SetLineWidth(p.width)
	if p.dashed {
		c.SetDashPattern([]float64{3, 2}, 0)
		defer c.SetDashPattern(nil, 0)
	}
	style := "D"
	if p.fill != nil {
		c.SetFillColor(int(p.fill.r), int(p.fill.g), int(p.fill.b))
		style = "FD*"
	}
	for _, ring := range shape {
		c.MoveTo(ring[0].X, ring[0].Y)
		for _, point := range ring[1:] {
			c.LineTo(point.X, point.Y)
		}
		if len(ring) > 2 {
			c.ClosePath()
		}
	}
	c.DrawPath(style)
}

func (c *pdfCanvas) write(x, y, size float64, style, text string) {
	c.SetFont(font, style, size)
	c.SetTextColor(int(ink.r), int(ink.g), int(ink.b))
	c.Text(x, y, encodable(text))
}

func (c *pdfCanvas) text(at geom.Point, size float64, upright bool, tint colour, text string) {
	c.SetFont(font, "", size)
	c.SetTextColor(int(tint.r), int(tint.g), int(tint.b))
	if text = encodable(text); upright {
		c.TransformBegin()
		c.TransformRotate(90, at.X, at.Y)
		defer c.TransformEnd()
	}
	c.Text(at.X-c.GetStringWidth(text)/2, at.Y+0.35*size, text)
}

func (c *pdfCanvas) clipped(box geom.Box, draw func()) {
	c.ClipRect(box.Low.X, box.Low.Y, box.Size().X, box.Size().Y, false)
	draw()
	c.ClipEnd()
}

func (c *pdfCanvas) newPage(heading string) {
	c.AddPage()
	c.write(paperMargin, paperMargin+10, 12, "B", heading)
	c.write(paperWidth-paperMargin-40, paperHeight-paperMargin/2, tableSize, "", fmt.Sprintf("page %d", c.PageNo()))
	c.x, c.top, c.columnWidth = paperMargin, paperMargin+24, 0
	c.y = c.top
}

// room moves on to the next column, or the next page, unless so many lines of a width fit here.
func (c *pdfCanvas) room(lines int, width float64) (moved bool) {
	if moved = c.y+float64(lines)*tableLine > paperHeight-paperMargin; moved {
		c.x, c.y, c.columnWidth = c.x+c.columnWidth+14, c.top, 0
	}
	if c.x > paperMargin && c.x+width > paperWidth-paperMargin {
		c.newPage(c.heading + ", continued")
		moved = true
	}
	c.columnWidth = max(c.columnWidth, width)
	return moved
}

func (c *pdfCanvas) table(t table) {
	widths, whole := make([]float64, len(t.Rows[0])), 0.0
	c.SetFont(font, "B", tableSize)
	for _, row := range t.Rows {
		for k, cell := range row {
			widths[k] = max(widths[k], c.GetStringWidth(encodable(cell))+8)
		}
	}
	for _, width := range widths {
		whole += width
	}
	line := func(style string, cells ...string) {
		c.y += tableLine
		for k, x := 0, c.x; k < len(cells); k, x = k+1, x+widths[k] {
			c.write(x, c.y, tableSize, style, cells[k])
		}
	}
	c.room(min(len(t.Rows), 6)+1, whole)
	line("B", t.Title)
	line("B", t.Rows[0]...)
	for _, row := range t.Rows[1:] {
		if c.room(1, whole) {
			line("B", t.Rows[0]...)
		}
		line("", row...)
	}
	c.y += tableLine
}

// PDF writes each distinct sheet on an A4 page of its own, with its tables. Its font has Latin, Greek and Cyrillic.
func (r *Report) PDF(w io.Writer) error {
	c := pdfCanvas{Fpdf: fpdf.New("L", "pt", "A4", "")}
	c.AddUTF8FontFromBytes(font, "", goregular.TTF)
	c.AddUTF8FontFromBytes(font, "B", gobold.TTF)
	c.SetTitle(encodable(r.title()), true)
	c.SetAutoPageBreak(false, 0)
	c.SetLineJoinStyle("round")
	summary := func() {
		c.write(paperMargin, c.top, 9, "", r.headline())
		c.write(paperMargin, c.top+12, 9, "", r.verdict())
		c.write(paperMargin, c.top+24, 9, "", r.legend())
	}
	if len(r.sheets) == 0 {
		c.newPage(r.title())
		summary()
	}
	for k := range r.sheets {
		s := &r.sheets[k]
		c.heading = r.title() + "  ·  " + r.caption(s)
		c.newPage(c.heading)
		summary()
		scale := min((paperWidth-2*paperMargin)/s.extent().X, pictureHeight/s.extent().Y)
		c.top += 36
		for band := range s.bands() {
			if c.top+scale*s.extent().Y > paperHeight-paperMargin {
				c.newPage(c.heading + ", continued")
			}
			r.band(&c, s, band, geom.Point{X: paperMargin, Y: c.top}, scale)
			c.top += scale*s.extent().Y + bandGap
		}
		if c.top += 6 - bandGap/2; c.top+8*tableLine > paperHeight-paperMargin {
			c.newPage(c.heading + ", continued")
		}
		c.y = c.top
		for _, t := range r.tables(s) {
			c.table(t)
		}
	}
	return cmp.Or(c.Error(), c.Output(w))
}
