package draw

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dpsolve/dpsolve/packing"
	"github.com/dpsolve/dpsolve/packing/internal/geom"
)

// The layers, with their colours. A machine cuts the first alone.
const (
	partsLayer, sheetsLayer, labelsLayer, cutsLayer = "PARTS", "SHEETS", "LABELS", "CUTS"
)

var dxfLayers = [][2]string{{"0", "7"}, {partsLayer, "7"}, {sheetsLayer, "8"}, {labelsLayer, "5"}, {cutsLayer, "1"}}

// The handles that the file's frame refers to. The others are counted from the last.
const (
	modelSpace, paperSpace, rootDictionary, groupDictionary = "1A", "1B", "1C", "1D"
	firstHandle                                             = 0x20
)

type dxfWriter struct {
	*bufio.Writer
	handles int
}

// tags writes pairs of a group code and a value.
func (d *dxfWriter) tags(words ...string) {
	for _, word := range words {
		fmt.Fprintln(d, word)
	}
}

func (d *dxfWriter) number(code int, v float64) {
	d.tags(strconv.Itoa(code), strconv.FormatFloat(v+0, 'g', 14, 64))
}

func (d *dxfWriter) point(code int, p geom.Point) {
	d.number(code, p.X)
	d.number(code+10, p.Y)
}

func (d *dxfWriter) handle() string {
	d.handles++
	return fmt.Sprintf("%X", firstHandle+d.handles)
}

func (d *dxfWriter) entity(kind, layer, class string) {
	d.tags("0", kind, "5", d.handle(), "330", modelSpace, "100", "AcDbEntity", "8", layer, "100", class)
}

// table writes a symbol table. Each record is its handle, or "" for a new one, then its name and other tags.
func (d *dxfWriter) table(kind, class string, records ...[]string) {
	owner := d.handle()
	d.tags("0", "TABLE", "2", kind, "5", owner, "330", "0", "100", "AcDbSymbolTable", "70", strconv.Itoa(len(records)))
	if kind == "DIMSTYLE" {
		d.tags("100", "AcDbDimStyleTable")
	}
	for _, record := range records {
		if record[0] == "" {
			record[0] = d.handle()
		}
		d.tags("0", kind, "5", record[0], "330", owner, "100", "AcDbSymbolTableRecord", "100", class, "2", record[1], "70", "0")
		d.tags(record[2:]...)
	}
	d.tags("0", "ENDTAB")
}

// begin writes what CAD programs expect before the entities.
func (d *dxfWriter) begin(unit string) {
	units := map[string]string{"in": "1", "ft": "2", "mm": "4", "cm": "5", "m": "6"}[unit]
	if units == "" {
		units = "0"
	}
	d.tags("0", "SECTION", "2", "HEADER", "9", "$ACADVER", "1", "AC1021", "9", "$HANDSEED", "5", "FFFFFFF", "9", "$INSUNITS", "70", units, "0", "ENDSEC", "0", "SECTION", "2", "TABLES")
	var layers, lineTypes [][]string
	for _, layer := range dxfLayers {
		layers = append(layers, []string{"", layer[0], "62", layer[1], "6", "Continuous", "390", "0"})
	}
	for _, name := range []string{"ByBlock", "ByLayer", "Continuous"} {
		lineTypes = append(lineTypes, []string{"", name, "3", "", "72", "65", "73", "0", "40", "0"})
	}
	d.table("VPORT", "")
	d.table("LTYPE", "AcDbLinetypeTableRecord", lineTypes...)
	d.table("LAYER", "AcDbLayerTableRecord", layers...)
	d.table("STYLE", "AcDbTextStyleTableRecord", []string{"", "Standard", "40", "0", "41", "1", "50", "0", "71", "0", "42", "2.5", "3", "arial.ttf", "4", ""})
	d.table("VIEW", "")
	d.table("UCS", "")
	d.table("APPID", "AcDbRegAppTableRecord", []string{"", "ACAD"})
	d.table("DIMSTYLE", "")
	spaces := [][]string{{modelSpace, "*Model_Space"}, {paperSpace, "*Paper_Space"}}
	d.table("BLOCK_RECORD", "AcDbBlockTableRecord", spaces...)
	d.tags("0", "ENDSEC", "0", "SECTION", "2", "BLOCKS")
	for _, space := range spaces {
		d.tags("0", "BLOCK", "5", d.handle(), "330", space[0], "100", "AcDbEntity", "8", "0", "100", "AcDbBlockBegin", "2", space[1], "70", "0", "10", "0", "20", "0", "3", space[1], "1", "")
		d.tags("0", "ENDBLK", "5", d.handle(), "330", space[0], "100", "AcDbEntity", "8", "0", "100", "AcDbBlockEnd")
	}
	d.tags("0", "ENDSEC", "0", "SECTION", "2", "ENTITIES")
}

func (d *dxfWriter) end() {
	d.tags("0", "ENDSEC", "0", "SECTION", "2", "OBJECTS")
	d.tags("0", "DICTIONARY", "5", rootDictionary, "330", "0", "100", "AcDbDictionary", "281", "1", "3", "ACAD_GROUP", "350", groupDictionary)
	d.tags("0", "DICTIONARY", "5", groupDictionary, "330", rootDictionary, "100", "AcDbDictionary", "281", "1", "0", "ENDSEC", "0", "EOF")
}

// polyline takes a bulge for each point, or none.
func (d *dxfWriter) polyline(layer string, ring geom.Ring, bulges []float64) {
	d.entity("LWPOLYLINE", layer, "AcDbPolyline")
	d.tags("90", strconv.Itoa(len(ring)), "70", "1")
	for k, p := range ring {
		if d.point(10, p); bulges != nil && bulges[k] != 0 {
			d.number(42, bulges[k])
		}
	}
}

func (d *dxfWriter) line(layer string, from, to geom.Point) {
	d.entity("LINE", layer, "AcDbLine")
	d.point(10, from)
	d.point(11, to)
}

// contour writes lines and arcs as one polyline, and anything else curve by curve.
func (d *dxfWriter) contour(contour packing.Contour, m geom.Motion) {
	curves, starts, bulges, circular := make([]geom.Curve, len(contour)), make(geom.Ring, len(contour)), make([]float64, len(contour)), true
	for k, c := range contour {
		curves[k] = geom.Curve{Points: geom.RingOf(c.Points), Weights: c.Weights}.Moved(m)
		bulge, arc := curves[k].Bulge()
		starts[k], bulges[k], circular = curves[k].Start(), bulge, circular && arc
	}
	if circular {
		d.polyline(partsLayer, starts, bulges)
		return
	}
	for _, c := range curves {
		if len(c.Points) == 2 {
			d.line(partsLayer, c.Start(), c.End())
		} else {
			d.spline(c)
		}
	}
}

func (d *dxfWriter) spline(c geom.Curve) {
	const planar, rational = 8, 4
	n, flags := len(c.Points), planar
	if c.Weights != nil {
		flags |= rational
	}
	d.entity("SPLINE", partsLayer, "AcDbSpline")
	d.tags("210", "0", "220", "0", "230", "1", "70", strconv.Itoa(flags), "71", strconv.Itoa(n-1), "72", strconv.Itoa(2*n), "73", strconv.Itoa(n), "74", "0")
	for k := range 2 * n {
		d.number(40, float64(k/n))
	}
	for _, w := range c.Weights {
		d.number(41, w)
	}
	for _, p := range c.Points {
		d.point(10, p)
		d.number(30, 0)
	}
}

// dxfText keeps CAD programs from taking a name for their control codes.
var dxfText = strings.NewReplacer("%%", "%%%%%%", "^", "^ ", `\`, `\U+005C`)

func (d *dxfWriter) label(box geom.Box, text string) {
	letters := float64(utf8.RuneCountInString(text) + 1)
	d.entity("TEXT", labelsLayer, "AcDbText")
	d.point(10, box.Centre())
	d.number(40, min(box.Size().Y/4, box.Size().X/letters))
	d.tags("1", dxfText.Replace(text), "72", "1")
	d.point(11, box.Centre())
	d.tags("100", "AcDbText", "73", "2")
}

// DXF writes every sheet at true scale, each above the one before it, with the curves that
// the parts were drawn with. Parts, sheets, labels and saw cuts each have a layer. It cannot show boxes.
func (r *Report) DXF(w io.Writer) error {
	if slices.ContainsFunc(r.sheets, func(s sheet) bool { return s.Height > 0 }) {
		return &packing.InputError{Cause: "DXF is for flat parts; show boxes as .html, .pdf or .svg"}
	}
	d, origin := dxfWriter{Writer: bufio.NewWriter(w)}, geom.Scaling(1, 1)
	d.begin(r.in.Unit)
	for k := range r.sheets {
		s := &r.sheets[k]
		for range s.Bins {
			d.polyline(sheetsLayer, rectangle(0, 0, s.Length, s.Width).Moved(origin), nil)
			for n := range s.placements {
				r.dxfPart(&d, &s.placements[n], origin)
			}
			for _, cut := range s.Cuts {
				ends := cutEnds(cut, r.in.Rules.Kerf).Moved(origin)
				d.line(cutsLayer, ends[0], ends[1])
			}
			origin = origin.Shifted(geom.Point{Y: 1.1 * s.Width})
		}
	}
	d.end()
	return d.Flush()
}

func (r *Report) dxfPart(d *dxfWriter, p *packing.Placement, origin geom.Motion) {
	shape := r.outline(p).Moved(origin)
	if it := r.items[p.Item]; it != nil && it.Drawing != nil {
		for _, contour := range it.Drawing {
			d.contour(contour, origin.After(motion(p)))
		}
	} else {
		for _, ring := range shape {
			d.polyline(partsLayer, ring, nil)
		}
	}
	d.label(labelBox(shape), printable(p.Item))
}
