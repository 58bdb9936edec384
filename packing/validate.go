package packing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrInvalid matches every error that is the fault of an instance, a solution or the options.
var ErrInvalid = errors.New("invalid input")

// An InputError names a fault in an instance or a solution, and its place.
type InputError struct {
	// Place is a path of JSON keys, such as "items[3].width". It may be empty.
	Place string
	Cause string
}

func (e *InputError) Error() string {
	if e.Place == "" {
		return e.Cause
	}
	return e.Place + ": " + e.Cause
}

// Unwrap returns [ErrInvalid].
func (e *InputError) Unwrap() error { return ErrInvalid }

// A place is the position of a value, kept in parts until a message needs it.
type place struct {
	list  string // "items", "rules", …
	index int    // in the list, or -1
	key   string
}

func (p place) at(key string) place { return place{p.list, p.index, key} }

func (p place) fault(cause string) error {
	path := p.list
	if p.index >= 0 {
		path += fmt.Sprintf("[%d]", p.index)
	}
	if p.key != "" {
		path += "." + p.key
	}
	return &InputError{Place: path, Cause: cause}
}

func section(name string) place { return place{list: name, index: -1} }

// maxCopies bounds the placements of a solution, each of which takes about a
// kilobyte on its way to a file. maxCount keeps sums of counts far from overflow.
const (
	maxCopies = 1_000_000
	maxCount  = 1_000_000_000
)

// Validate returns an [*InputError] for the instance's first fault, or nil.
// An instance that has no layout is valid.
func (in *Instance) Validate() error {
	_, _, err := in.checked()
	return err
}

// checked returns the instance with its defaults, and the scales of its numbers.
func (in *Instance) checked() (*Instance, units, error) {
	if in == nil {
		return nil, units{}, &InputError{Cause: "there is no instance"}
	}
	in = in.WithDefaults()
	for _, check := range []func() error{in.checkRules, in.checkContainers, in.checkItems, in.checkStrips, in.checkBoxes, in.checkPolygons} {
		if err := check(); err != nil {
			return nil, units{}, err
		}
	}
	u, err := in.measure()
	if err == nil {
		err = in.checkSolids(u.size)
	}
	return in, u, err
}

func (in *Instance) checkRules() error {
	rules := section("rules")
	if in.Rules.FirstCut != "" && in.Rules.Cuts == CutsFree {
		return rules.at("first_cut").fault("needs cuts guillotine, 2-stage or 3-stage")
	}
	return first(
		oneOf(section("goal"), in.Goal, GoalLength, GoalBins, GoalValue),
		oneOf(rules.at("cuts"), in.Rules.Cuts, CutsFree, CutsGuillotine, CutsTwoStage, CutsThreeStage),
		oneOf(rules.at("first_cut"), in.Rules.FirstCut, Across, Along),
		notNegative(rules.at("kerf"), in.Rules.Kerf),
		notNegative(rules.at("trim"), in.Rules.Trim),
		notNegative(rules.at("support"), in.Rules.Support),
	)
}

func (in *Instance) checkContainers() error {
	if len(in.Containers) == 0 {
		return section("containers").fault("must list at least one strip, sheet or box")
	}
	seen := map[string]int{}
	for i, c := range in.Containers {
		p := place{list: "containers", index: i}
		if c.Length == 0 && in.Goal != GoalLength {
			return p.at("length").fault(fmt.Sprintf("is missing, and goal %s needs it", in.Goal))
		}
		if c.Count > 1 && in.Goal == GoalLength {
			return p.at("count").fault("must be 1 for goal length, which packs a single strip")
		}
		if err := first(
			unique(p, c.ID, seen),
			notNegative(p.at("length"), c.Length),
			positive(p.at("width"), c.Width),
			notNegative(p.at("height"), c.Height),
			countable(p.at("count"), c.Count),
			notNegative(p.at("cost"), *c.Cost),
			notNegative(p.at("max_weight"), c.MaxWeight),
		); err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) checkItems() error {
	if len(in.Items) == 0 {
		return section("items").fault("must list at least one item")
	}
	seen := make(map[string]int, len(in.Items))
	copies, room := 0, in.room()
	for i, it := range in.Items {
		p := place{list: "items", index: i}
		err := first(
			unique(p, it.ID, seen),
			in.checkSizes(p, &it),
			countable(p.at("count"), it.Count),
			notNegative(p.at("weight"), it.Weight),
		)
		if err == nil && it.Value != nil {
			err = notNegative(p.at("value"), *it.Value)
		}
		if err != nil {
			return err
		}
		if copies += it.copiesIn(room); copies > maxCopies {
			return p.at("count").fault(fmt.Sprintf("brings the copies to place past the limit of %d", maxCopies))
		}
	}
	return nil
}

// checkSizes demands the sizes of the item's kind of shape, and refuses the keys of the other kinds.
func (in *Instance) checkSizes(p place, it *Item) error {
	polygon, box := it.Polygon != nil, in.hasBoxes()
	for _, key := range []struct {
		name          string
		given, proper bool
		cause         string
	}{
		{"polygon", polygon, !box, "is flat, and the containers have a height"},
		{"holes", it.Holes != nil, polygon, "needs a polygon"},
		{"angles", it.Angles != nil, polygon, "needs a polygon; a rectangle or a box turns with rotate"},
		{"any_angle", it.AnyAngle, polygon, "needs a polygon; a rectangle or a box turns with rotate"},
		{"mirror", it.Mirror, polygon, "needs a polygon"},
		{"drawing", it.Drawing != nil, polygon, "needs a polygon"},
		{"rotate", it.Rotate, !polygon, "is for rectangles and boxes; a polygon turns with angles or any_angle"},
		{"height", it.Height != 0, box, "needs containers with a height"},
		{"vertical", it.Vertical != nil, box, "needs containers with a height"},
		{"fragile", it.Fragile, box, "needs containers with a height"},
		{"parts", it.Parts != nil, box, "needs containers with a height"},
	} {
		if key.given && !key.proper {
			return p.at(key.name).fault(key.cause)
		}
	}
	for axis, size := range it.sides() {
		switch at := p.at(string(sides[axis])); {
		case (polygon || it.Parts != nil) && size != 0:
			return at.fault("must be left out: the polygon or the parts give the size")
		case !polygon && it.Parts == nil && (axis < 2 || box):
			if err := positive(at, size); err != nil {
				return err
			}
		}
	}
	return nil
}

func (in *Instance) checkStrips() error {
	seen := map[string]bool{}
	for i, c := range in.Containers {
		if in.Goal == GoalLength && seen[c.Material] {
			return place{list: "containers", index: i}.fault("goal length takes one strip for each material; for a choice of stock use goal bins")
		}
		seen[c.Material] = true
	}
	return nil
}

// room returns the area or volume beyond which further copies of an item cannot matter.
func (in *Instance) room() float64 {
	if in.Goal != GoalValue {
		return math.Inf(1)
	}
	area := 0.0
	for _, c := range in.Containers {
		area += c.Length * c.Width * cmp.Or(c.Height, 1) * float64(c.Count)
	}
	return area
}

// copiesIn caps the count at what an area could hold, with one more for rounding.
func (it Item) copiesIn(room float64) int {
	if most := room/it.bulk() + 1; most >= 1 && most < float64(it.Count) {
		return int(most)
	}
	return it.Count
}

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// oneOf accepts the empty word, which stands for a default.
func oneOf[Word ~string](p place, word Word, allowed ...Word) error {
	if word == "" || slices.Contains(allowed, word) {
		return nil
	}
	return p.fault(fmt.Sprintf("must be one of %q, not %q", allowed, word))
}

func positive(p place, v float64) error {
	if v == 0 {
		return p.fault("is zero or missing; it must be greater than 0")
	}
	return notNegative(p, v)
}

func notNegative(p place, v float64) error {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return p.fault("must be a finite number, not " + text(v))
	case v < 0:
		return p.fault("must not be negative, but is " + text(v))
	}
	return nil
}

func countable(p place, count int) error {
	if count < 0 || count > maxCount {
		return p.fault(fmt.Sprintf("must be from 1 to %d, not %d", maxCount, count))
	}
	return nil
}

func unique(p place, id string, seen map[string]int) error {
	if earlier, repeated := seen[id]; repeated {
		return p.at("id").fault(fmt.Sprintf("%q is repeated: %s[%d] has it too", id, p.list, earlier))
	}
	seen[id] = p.index
	return nil
}
