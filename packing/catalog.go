package packing

import "github.com/dpsolve/dpsolve/packing/internal/strip"

// The models of rectangles on a strip, by Trespalacios and Grossmann.
const (
	SG Model = "sg" // one disjunction of four terms for each pair
	S1 Model = "s1" // one item lies below another only if they meet along the strip
	S2 Model = "s2" // the same, if they overlap by a whole step
)

var stripModels = map[Model]stripModel{
	SG: {strip.SG.Solve, strip.SG.Formulate},
	S1: {strip.S1.Solve, strip.S1.Formulate},
	S2: {strip.S2.Solve, strip.S2.Formulate},
}

var binModels = map[Model]binModel{}
