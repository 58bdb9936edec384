package disj

import "strings"

type tokenKind int

const (
	endToken tokenKind = iota
	nameToken
	numberToken
	signToken
	relationToken // its text is "<", ">" or "="
	labelToken    // a name and a colon
	sectionToken  // its text is a value of lpSections
	strayToken
)

type token struct {
	kind tokenKind
	text string
	line int
}

// lpSections maps each keyword, which counts only at the start of a line, to its section.
var lpSections = map[string]string{
	"minimize": "min", "minimise": "min", "minimum": "min", "min": "min",
	"maximize": "max", "maximise": "max", "maximum": "max", "max": "max",
	"subject to": "st", "such that": "st", "st": "st", "s.t.": "st", "st.": "st",
	"bounds": "bounds", "bound": "bounds",
	"generals": "general", "general": "general", "gen": "general", "integers": "general", "integer": "general",
	"binaries": "binary", "binary": "binary", "bin": "binary",
	"semi": "semi-continuous", "semis": "semi-continuous", "sos": "sos",
	"end": "end",
}

// An lpScanner splits an LP file into tokens, and looks one ahead.
type lpScanner struct {
	rest      string
	line      int
	lineBegun bool
	token     token
	indented  bool
	columns   map[string]int
}

// take returns the current token and moves on.
func (s *lpScanner) take() token {
	taken := s.token
	s.skipBlanks()
	kind, text := s.scan()
	s.token, s.lineBegun = token{kind, text, s.line}, true
	return taken
}

func (s *lpScanner) skipBlanks() {
	for {
		switch s.rest = strings.TrimLeft(s.rest, " \t\f\v"); {
		case strings.HasPrefix(s.rest, "\n"):
			s.rest, s.line, s.lineBegun = s.rest[1:], s.line+1, false
			s.indented = strings.HasPrefix(s.rest, " ") || strings.HasPrefix(s.rest, "\t")
		case strings.HasPrefix(s.rest, `\`):
			s.until("\n")
		default:
			return
		}
	}
}

func (s *lpScanner) cut(n int) string {
	text := s.rest[:n]
	s.rest = s.rest[n:]
	return text
}

func (s *lpScanner) until(stops string) string {
	if n := strings.IndexAny(s.rest, stops); n >= 0 {
		return s.cut(n)
	}
	return s.cut(len(s.rest))
}

func (s *lpScanner) while(chars string) string {
	return s.cut(len(s.rest) - len(strings.TrimLeft(s.rest, chars)))
}

func (s *lpScanner) scan() (tokenKind, string) {
	switch {
	case s.rest == "":
		return endToken, "the end of the file"
	case strings.ContainsAny(s.rest[:1], "+-"):
		return signToken, s.cut(1)
	case strings.ContainsAny(s.rest[:1], "<>="):
		if relation := strings.Trim(s.while("<>="), "="); len(relation) == 1 {
			return relationToken, relation
		} else if relation != "" {
			return strayToken, relation
		}
		return relationToken, "="
	case strings.ContainsAny(s.rest[:1], "0123456789."):
		return numberToken, s.number()
	case strings.ContainsAny(s.rest[:1], ":[*^"):
		return strayToken, s.cut(1)
	}
	return s.word()
}

func (s *lpScanner) number() string {
	const digits = "0123456789"
	start := s.rest
	s.while(digits + ".")
	if mantissaEnd := s.rest; len(s.while("eE")) != 1 || len(s.while("+-")) > 1 || s.while(digits) == "" {
		s.rest = mantissaEnd
	}
	return start[:len(start)-len(s.rest)]
}

func (s *lpScanner) word() (tokenKind, string) {
	const stops = " \t\f\v\n+-<>=:*^\\"
	word := s.until(stops)
	if s.while(" \t"); strings.HasPrefix(s.rest, ":") {
		s.cut(1)
		return labelToken, word
	}
	lower := strings.ToLower(word)
	if !s.lineBegun && (lower == "subject" || lower == "such") {
		lower += " " + strings.ToLower(s.until(stops))
	}
	// A variable may have a keyword's name: it is then indented, or a relation follows.
	_, known := s.columns[word]
	variable := known && s.indented && strings.TrimSpace(s.rest) != "" || strings.IndexAny(s.rest[:min(1, len(s.rest))], "<>=") == 0
	switch section, keyword := lpSections[lower]; {
	case keyword && !s.lineBegun && !variable:
		if lower == "semi" {
			s.until("\n")
		}
		return sectionToken, section
	case lower == "inf" || lower == "infinity":
		return numberToken, word
	}
	return nameToken, word
}
