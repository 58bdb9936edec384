// Package draw makes pictures of solutions.
package draw

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dpsolve/dpsolve/packing"
)

// Sizes on the page, in pixels.
const (
	pageWidth   = 1000.0
	margin      = 24.0
	tallest     = 640.0 // of one sheet
	captionSize = 14.0
	labelSize   = 13.0
	// smallestLabel is the least size at which text is worth drawing.
	smallestLabel = 6.0
	// letterWidth is a generous mean width of a letter, for each unit of its size.
	letterWidth = 0.6
)

// palette has light fills that carry dark text, and differ in print too.
var palette = []string{"#a6cee3", "#fdd49e", "#b2df8a", "#fbb4ae", "#cab2d6", "#ffed8a", "#99d8c9", "#e5c9a5", "#f4cae4", "#c6d4f0"}

// SVG draws each distinct sheet of a solution, all at one scale, with X to the
// right and Y upwards. Items carry their names and sizes where there is room.
func SVG(w io.Writer, name string, s *packing.Solution) error {
	p := page{out: bufio.NewWriter(w), colours: map[string]string{}}
	sheets, content := s.Sheets, map[int][]packing.Placement{}
	for _, placement := range s.Placements {
		content[placement.Bin] = append(content[placement.Bin], placement)
	}
	var longest, widest float64
	for _, sheet := range sheets {
		longest, widest = max(longest, sheet.Length), max(widest, sheet.Width)
	}
	p.scale = min((pageWidth-2*margin)/longest, tallest/widest)
	height := 2*margin + captionSize
	for _, sheet := range sheets {
		height += sheet.Width*p.scale + 3*captionSize
	}

	fmt.Fprintf(p.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%.0f" viewBox="0 0 %[1]g %.0[2]f" font-family="sans-serif" fill="#1b1b1b">`+"\n", pageWidth, height)
	fmt.Fprintf(p.out, `<rect width="100%%" height="100%%" fill="#fff"/>`+"\n")
	p.top = margin + captionSize
	fmt.Fprintf(p.out, `<text x="%g" y="%g" font-size="%g" font-weight="bold">%s</text>`+"\n", margin, p.top, captionSize+2, escape(headline(name, s)))
	for _, sheet := range sheets {
		if len(sheet.Bins) > 0 {
			p.drawSheet(sheet, content[sheet.Bins[0]])
		}
	}
	fmt.Fprintln(p.out, "</svg>")
	return p.out.Flush()
}

func headline(name string, s *packing.Solution) string {
	line := string(s.Status)
	if s.Objective != "" {
		line += fmt.Sprintf(", objective %s, bound %s", s.Objective, s.Bound)
	}
	if name != "" {
		line = name + ": " + line
	}
	return line
}

type page struct {
	out     *bufio.Writer
	scale   float64
	top     float64 // of the free space
	bottom  float64 // of the sheet being drawn
	colours map[string]string
}

// A frame is a rectangle on the page.
type frame struct{ x, y, width, height float64 }

func (f frame) String() string {
	return fmt.Sprintf(`x="%.3f" y="%.3f" width="%.3f" height="%.3f"`, f.x, f.y, f.width, f.height)
}

func (p *page) frame(x, y, length, width float64) frame {
	return frame{margin + x*p.scale, p.bottom - (y+width)*p.scale, length * p.scale, width * p.scale}
}

func (p *page) drawSheet(sheet packing.Sheet, placements []packing.Placement) {
	caption := fmt.Sprintf("%s, %s, yield %.1f%%", strings.TrimSpace(sheet.Container+" "+sheet.Material), size(sheet.Length, sheet.Width), 100*sheet.Yield)
	if len(sheet.Bins) > 1 {
		caption = fmt.Sprintf("%d × %s", len(sheet.Bins), caption)
	}
	fmt.Fprintf(p.out, `<text x="%g" y="%.1f" font-size="%g">%s</text>`+"\n", margin, p.top+2.4*captionSize, captionSize, escape(caption))
	p.bottom = p.top + 3*captionSize + sheet.Width*p.scale
	p.top = p.bottom
	fmt.Fprintf(p.out, `<rect %v fill="#e4e4e4" stroke="#333"/>`+"\n", p.frame(0, 0, sheet.Length, sheet.Width))
	for _, o := range sheet.Offcuts {
		f := p.frame(o.X, o.Y, o.Length, o.Width)
		fmt.Fprintf(p.out, `<rect %v fill="#fafafa" stroke="#888" stroke-width="0.5" stroke-dasharray="4 3"/>`+"\n", f)
		p.label(f, "offcut", size(o.Length, o.Width))
	}
	for _, item := range placements {
		if p.colours[item.Item] == "" {
			p.colours[item.Item] = palette[len(p.colours)%len(palette)]
		}
		f := p.frame(item.X, item.Y, item.Length, item.Width)
		fmt.Fprintf(p.out, `<rect %v fill="%s" stroke="#333" stroke-width="%.3f"><title>%s, %s</title></rect>`+"\n",
			f, p.colours[item.Item], min(0.8, f.width/8, f.height/8), escape(item.Item), size(item.Length, item.Width))
		p.label(f, item.Item, size(item.Length, item.Width))
	}
}

// label centres two lines in a frame, or one, along whichever side lets them be larger.
func (p *page) label(f frame, name, detail string) {
	for _, lines := range [][]string{{name, detail}, {name}} {
		letters := 1
		for _, line := range lines {
			letters = max(letters, utf8.RuneCountInString(line)+1)
		}
		fit := func(along, across float64) float64 {
			return min(labelSize, along/(letterWidth*float64(letters)), across/(1.3*float64(len(lines))))
		}
		fontSize, angle := fit(f.width, f.height), 0
		if upright := fit(f.height, f.width); upright > 1.3*fontSize {
			fontSize, angle = upright, -90
		}
		if fontSize < smallestLabel {
			continue
		}
		for k, line := range lines {
			baseline := fontSize * (0.35 + 1.2*(float64(k)-float64(len(lines)-1)/2))
			fmt.Fprintf(p.out, `<text transform="translate(%.1f %.1f) rotate(%d)" y="%.1f" font-size="%.1f" text-anchor="middle">%s</text>`+"\n",
				f.x+f.width/2, f.y+f.height/2, angle, baseline, fontSize, escape(line))
		}
		return
	}
}

func size(length, width float64) string {
	return strconv.FormatFloat(length, 'f', -1, 64) + " × " + strconv.FormatFloat(width, 'f', -1, 64)
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}
