package packing

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

// parse reads the keys of an instance, in which ' stands for ".
func parse(t *testing.T, keys string) *Instance {
	t.Helper()
	in := new(Instance)
	if err := json.Unmarshal([]byte("{"+strings.ReplaceAll(keys, "'", `"`)+"}"), in); err != nil {
		t.Fatal(err)
	}
	return in
}

const (
	onStrip = `'containers': [{'width': 10}], `
	inCube  = `'containers': [{'length': 9, 'width': 9, 'height': 9}], `
	square  = `'items': [{'length': 2, 'width': 2}]`
	cube    = `'items': [{'length': 2, 'width': 2, 'height': 2}]`
)

func TestFaultsNameTheirPlaceAndCause(t *testing.T) {
	for _, c := range []struct{ keys, place, cause string }{
		{square, "containers", "at least one"},
		{onStrip + `'items': []`, "items", "at least one"},
		{onStrip + `'items': [{'length': 1, 'width': 1}, {'length': 1}]`, "items[1].width", "greater than 0"},
		{onStrip + `'items': [{'length': -1, 'width': 1}]`, "items[0].length", "negative"},
		{onStrip + `'items': [{'length': 1e-18, 'width': 1}]`, "items[0].length", "too fine"},
		{onStrip + `'items': [{'id': 'a', 'length': 1, 'width': 1}, {'id': 'a', 'length': 2, 'width': 1}]`, "items[1].id", "repeated"},
		{onStrip + `'items': [{'length': 1, 'width': 1, 'count': 1000001}]`, "items[0].count", "limit"},
		{onStrip + `'goal': 'bins', ` + square, "containers[0].length", "missing"},
		{onStrip + `'goal': 'area', ` + square, "goal", "one of"},
		{onStrip + `'rules': {'first_cut': 'along'}, ` + square, "rules.first_cut", "needs cuts"},
		{onStrip + `'rules': {'support': 1}, ` + square, "rules.support", "height"},
		{onStrip + cube, "items[0].height", "containers with a height"},
		{onStrip + `'items': [{'id': 'tie', 'polygon': [[0,0],[2,2],[2,0],[0,2]]}]`, "items[0].polygon", `"tie" crosses itself at (1, 1)`},
		{onStrip + `'items': [{'polygon': []}]`, "items[0].polygon", "0 points"},
		{onStrip + `'items': [{'polygon': [[0,0],[1,1],[2,2]]}]`, "items[0].polygon", "area"},
		{onStrip + `'items': [{'polygon': [[0,0],[4,0],[0,4]], 'holes': [[[5,5],[6,5],[5,6]]]}]`, "items[0].holes[0]", "not inside"},
		{onStrip + `'rules': {'cuts': 'guillotine'}, 'items': [{'polygon': [[0,0],[4,0],[0,4]]}]`, "rules.cuts", "free"},
		{inCube + `'rules': {'trim': 1}, ` + cube, "rules.trim", "flat"},
		{inCube + `'items': [{'length': 1, 'width': 2, 'height': 3, 'vertical': ['width']}]`, "items[0].vertical", "no way to stand"},
		{inCube + `'items': [{'parts': [{'length': 2, 'width': 2, 'height': 2}, {'x': 1, 'length': 2, 'width': 2, 'height': 2}]}]`, "items[0].parts[1]", "overlaps"},
		{`'containers': [{'length': 9, 'width': 9, 'height': 9, 'domain': [[0,0,0],[9,0,0],[0,9,0],[9,9,0]]}], ` + cube, "containers[0].domain", "flat"},
	} {
		fault, ok := errors.AsType[*InputError](parse(t, c.keys).Validate())
		if !ok || fault.Place != c.place || !strings.Contains(fault.Cause, c.cause) || !errors.Is(fault, ErrInvalid) {
			t.Errorf("%s\ngives %v, not %s: … %s …", c.keys, fault, c.place, c.cause)
		}
	}
}

func TestModelsRefuseWhatTheyCannotHonour(t *testing.T) {
	for _, c := range []struct {
		keys  string
		opts  Options
		cause string
	}{
		{onStrip + square, Options{Model: BinsA}, "not for"},
		{onStrip + square, Options{Plain: true}, "name a model"},
		{onStrip + square, Options{Threads: -1}, "threads"},
		{onStrip + `'rules': {'cuts': 'guillotine'}, ` + square, Options{Model: S2}, "cuts"},
		{inCube + `'goal': 'value', 'rules': {'support': 0.5}, ` + cube, Options{Model: BoxMIP}, "rules.support"},
		{`'containers': [{'length': 9001, 'width': 9001}], 'items': [{'length': 5002, 'width': 4003, 'count': 3}, {'length': 1, 'width': 1}]`, Options{Model: BinsD}, "limit"},
	} {
		if _, err := Solve(t.Context(), parse(t, c.keys), c.opts); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s under %s gives %v, not … %s …", c.keys, c.opts.Model, err, c.cause)
		}
	}
}
