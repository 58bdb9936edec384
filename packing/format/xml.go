package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// An element is one of an XML file, whatever its namespace.
type element struct {
	name, text string
	line       int
	attributes []xml.Attr
	children   []*element
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// find returns the elements at a path of names.
func (e *element) find(path ...string) (found []*element) {
	if len(path) == 0 {
		return []*element{e}
	}
	for _, child := range e.children {
		if child.name == path[0] {
			found = append(found, child.find(path[1:]...)...)
		}
	}
	return found
}

func (e *element) fault(cause string) error { return onLine(e.line, "<"+e.name+">", cause) }

// Illustrator declares its namespaces as entities. They are short, and are not expanded again.
var entityDeclaration = pattern(`<!ENTITY\s+(\w+)\s+"([^"&<]{0,200})"`)

func parseXML(data []byte) (*element, error) {
	d := xml.NewDecoder(bytes.NewReader(data))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	d.Entity = map[string]string{}
	for _, declared := range entityDeclaration().FindAllSubmatch(data[:min(len(data), 1<<14)], -1) {
		d.Entity[string(declared[1])] = string(declared[2])
	}
	open := []*element{{}}
	for count := 0; ; {
		line, _ := d.InputPos()
		token, err := d.Token()
		if errors.Is(err, io.EOF) && len(open[0].children) > 0 {
			return open[0].children[0], nil
		} else if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, onLine(fault.Line, "", "broken XML: "+fault.Msg)
		} else if err != nil {
			return nil, onLine(line, "", "broken XML: "+err.Error())
		}
		switch parent := open[len(open)-1]; t := token.(type) {
		case xml.StartElement:
			if count++; count > maxElements || len(open) > maxDepth {
				return nil, onLine(line, "", fmt.Sprintf("the XML is past the limit of %d elements, or of %d levels", maxElements, maxDepth))
			}
			if slices.ContainsFunc(t.Attr, func(a xml.Attr) bool { return len(a.Value) > maxAttribute && a.Name.Local != "href" }) {
				return nil, onLine(line, "<"+t.Name.Local+">", fmt.Sprintf("an attribute is longer than the limit of %d MB", maxAttribute>>20))
			}
			e := &element{name: t.Name.Local, line: line, attributes: t.Attr}
			parent.children, open = append(parent.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if parent.text == "" {
				parent.text = string(bytes.TrimSpace(t))
			}
		}
	}
}
