package packing

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

// layout reads placements, which are of item1 in container1 unless they say otherwise.
func layout(t *testing.T, objective Decimal, placements string) *Solution {
	t.Helper()
	s := &Solution{Status: Feasible, Objective: objective}
	placements = strings.NewReplacer("'", `"`, "<", `{"item": "item1", "container": "container1", `, ">", "}").Replace(placements)
	if err := json.Unmarshal([]byte("["+placements+"]"), &s.Placements); err != nil {
		t.Fatal(err)
	}
	return s
}

// Each case has a layout that is just valid, and the edit that breaks one rule.
func TestVerifyHoldsEachRule(t *testing.T) {
	const (
		two   = `'items': [{'length': 2, 'width': 3, 'count': 2, 'weight': 5}]`
		pair  = `<'length': 2, 'width': 3, 'x': 0>, <'length': 2, 'width': 3, 'x': 2>`
		c2    = `'length': 2, 'width': 2, 'height': 2`
		cubes = `'items': [{` + c2 + `, 'count': 2, 'weight': 1}]`
		stack = `<` + c2 + `>, <` + c2 + `, 'x': 1, 'z': 2>`
		hold  = `'containers': [{'length': 9, 'width': 9, 'height': 9, `
		wedge = `'items': [{'polygon': [[0,0],[4,0],[0,4]], 'angles': [0, 180], 'count': 2}]`
		nest  = `<'angle': 0>, <'angle': 180, 'x': 4, 'y': 4>`
		wheel = `<'length': 2, 'width': 1>, <'length': 1, 'width': 2, 'x': 2>, <'length': 2, 'width': 1, 'x': 1, 'y': 2>, <'length': 1, 'width': 2, 'y': 1>`
	)
	for _, c := range []struct {
		keys            string
		objective       Decimal
		placed          string
		old, now, cause string
	}{
		{onStrip + two, "4", pair, `'x': 2`, `'x': 1.999`, "overlaps"},
		{onStrip + two, "4", pair, `'x': 2`, `'x': 3`, "the placements give 5"},
		{onStrip + two, "4", pair, `'x': 0`, `'y': 7.1`, "leaves"},
		{onStrip + two, "4", pair, `'count': 2`, `'count': 3`, "placed 2 times"},
		{onStrip + two, "4", pair, `'length': 2, 'width': 3, 'x': 0`, `'length': 3, 'width': 2, 'y': 5`, "may not lie"},
		{onStrip + `'rules': {'kerf': 0}, ` + two, "4", pair, `'kerf': 0`, `'kerf': 0.1`, "kerf"},
		{onStrip + `'rules': {'trim': 0}, ` + two, "4", pair, `'trim': 0`, `'trim': 0.1`, "trim"},
		{`'containers': [{'length': 4, 'width': 3, 'max_weight': 10}], ` + two, "1", pair, `10`, `9.9`, "max_weight"},
		{`'containers': [{'length': 4, 'width': 3, 'count': 1}], ` + two, "1", pair, `'x': 2`, `'bin': 1`, "more than the 1"},
		{`'containers': [{'length': 3, 'width': 3}], 'rules': {'cuts': 'free'}, 'items': [{'length': 2, 'width': 1, 'rotate': true, 'count': 4}]`, "1", wheel, "free", "guillotine", "cannot be cut"},
		{onStrip + `'rules': {'cuts': '3-stage'}, 'items': [{'length': 2, 'width': 3, 'count': 2}, {'length': 4, 'width': 1}]`, "4", pair + `, <'item': 'item2', 'length': 4, 'width': 1, 'y': 3>`, "3-stage", "2-stage", "cannot be cut"},
		{onStrip + wedge, "4", nest, `'y': 4`, `'y': 3.99`, "leaves"},
		{onStrip + wedge, "4", nest, `'angle': 0`, `'y': 0.01`, "overlaps"},
		{onStrip + wedge, "4", nest, `[0, 180]`, `[0, 90]`, "may not turn"},
		{onStrip + wedge, "4", nest, `'angle': 0`, `'mirror': true`, "mirrored"},
		{inCube + cubes, "1", stack, `'z': 2`, `'z': 1.5`, "overlaps"},
		{inCube + `'rules': {'support': 0.5}, ` + cubes, "1", stack, `0.5`, `0.51`, "supported"},
		{inCube + cubes, "1", stack, `'weight': 1`, `'fragile': true`, "fragile"},
		{inCube + `'items': [{'length': 1, 'width': 2, 'height': 3, 'rotate': true, 'vertical': ['width']}]`, "1", `<'length': 3, 'width': 1, 'height': 2>`, `['width']`, `['length', 'height']`, "may not lie"},
		{hold + `'domain': [[0,0,0],[9,0,0],[0,9,0],[0,0,9]]}], ` + cubes, "1", stack, `[0,0,9]`, `[0,0,8.9]`, "leaves"},
		{hold + `'forbidden': [{'x': 3, 'length': 1, 'width': 1, 'height': 9}]}], ` + cubes, "1", stack, `'x': 3`, `'x': 2.9`, "forbidden[0]"},
		{hold + `'planes': [{'axis': 'height', 'from': 1, 'to': 2}]}], ` + cubes, "1", stack, `'to': 2`, `'to': 1.9`, "planes[0]"},
		{hold + `'balance': {'x': 1.5, 'y': 1, 'z': 2}}], ` + cubes, "1", stack, `'x': 1.5`, `'x': 1.6`, "centre of mass"},
	} {
		if err := Verify(parse(t, c.keys), layout(t, c.objective, c.placed)); err != nil {
			t.Errorf("%s\nrefuses %s: %v", c.keys, c.placed, err)
		}
		edit := strings.NewReplacer(c.old, c.now).Replace
		if err := Verify(parse(t, edit(c.keys)), layout(t, c.objective, edit(c.placed))); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s\nwith %s for %s gives %v, not … %s …", c.keys, c.now, c.old, err, c.cause)
		}
	}
}

func TestVerifyHoldsClaimsAndCuts(t *testing.T) {
	in := parse(t, `'containers': [{'length': 10, 'width': 8}], 'rules': {'cuts': 'guillotine', 'kerf': 0.5}, 'items': [{'length': 3, 'width': 3, 'count': 3}]`)
	for cause, spoil := range map[string]func(*Solution){
		"cuts off":      func(s *Solution) { s.Bound = "2" },
		"does not meet": func(s *Solution) { s.Bound = "0.5" },
		"do not free":   func(s *Solution) { s.Sheets[0].Cuts = s.Sheets[0].Cuts[:1] },
		"cuts[0]":       func(s *Solution) { s.Sheets[0].Cuts[0].To-- },
		"offcuts":       func(s *Solution) { s.Sheets[0].Offcuts[0].X, s.Sheets[0].Offcuts[0].Y = 0, 0 },
	} {
		s := solve(t, in, Options{})
		if spoil(s); Verify(in, s) == nil || !strings.Contains(Verify(in, s).Error(), cause) {
			t.Errorf("got %v, not … %s …", Verify(in, s), cause)
		}
	}
}
