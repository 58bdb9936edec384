package packing

import (
	"github.com/dpsolve/dpsolve/packing/internal/bins"
	"github.com/dpsolve/dpsolve/packing/internal/stages"
	"github.com/dpsolve/dpsolve/packing/internal/strip"
)

// The models of rectangles on a strip, by Trespalacios and Grossmann.
const (
	SG Model = "sg" // one disjunction of four terms for each pair
	S1 Model = "s1" // one item lies below another only if they meet along the strip
	S2 Model = "s2" // the same, if they overlap by a whole step
)

// The models of a strip cut in three stages, by Maschler and Raidl.
const (
	Compact      Model = "compact"       // items into stacks, and stacks into levels
	LBBDSimple   Model = "lbbd-simple"   // logic-based Benders, with cuts on sets of items
	LBBDExtended Model = "lbbd-extended" // the same, with cuts that cover equal items
)

// The models of rectangles in identical bins, from the post "2d Bin Packing" (2021).
const (
	BinsA Model = "a" // numbered bins, and a variable for each pair that shares one
	BinsB Model = "b" // bins named after their first item
	BinsC Model = "c" // the bin's number as a third axis
	BinsD Model = "d" // a variable for each position on a grid
)

var stripModels = map[Model]stripModel{
	SG:           {strip.SG.Solve, strip.SG.Formulate},
	S1:           {strip.S1.Solve, strip.S1.Formulate},
	S2:           {strip.S2.Solve, strip.S2.Formulate},
	Compact:      {stages.SolveCompact, stages.FormulateCompact},
	LBBDSimple:   {stages.Simple.Solve, stages.Simple.Formulate},
	LBBDExtended: {stages.Extended.Solve, stages.Extended.Formulate},
}

var binModels = map[Model]binModel{
	BinsA: {bins.A.Solve, bins.A.Formulate},
	BinsB: {bins.B.Solve, bins.B.Formulate},
	BinsC: {bins.C.Solve, bins.C.Formulate},
	BinsD: {bins.D.Solve, bins.D.Formulate},
}
