package fuzz

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/dpsolve/dpsolve/packing"
)

func TestStripsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, againstBruteForce(func(t *rapid.T) {
		in := drawStrip(t, 7, drawRules(t))
		expect(t, in, packing.Options{}, optimum(in))
	}))
}

func TestSheetsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	for _, goal := range []packing.Goal{packing.GoalBins, packing.GoalValue} {
		t.Run(string(goal), rapid.MakeCheck(againstBruteForce(func(t *rapid.T) {
			in := drawSheets(t, 7, goal)
			expect(t, in, packing.Options{}, optimum(in))
		})))
	}
}

func TestStripModelsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, againstBruteForce(func(t *rapid.T) {
		in := drawStrip(t, 5, packing.Rules{Kerf: number(t, 0, 1), Trim: number(t, 0, 1)})
		want := optimum(in)
		for _, model := range []packing.Model{packing.SG, packing.S1, packing.S2} {
			for _, how := range relaxations {
				expect(t, in, packing.Options{Model: model, Relaxation: how, Plain: !oneIn(t, 4)}, want)
			}
		}
	}))
}

func TestStagedModelsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, againstBruteForce(func(t *rapid.T) {
		in := drawStrip(t, 7, packing.Rules{Cuts: packing.CutsThreeStage})
		if oneIn(t, 2) { // many pieces of one width are what calls for cuts
			for i := range in.Items {
				in.Items[i].Width = 2
			}
		}
		want := optimum(in)
		for _, model := range []packing.Model{packing.Compact, packing.LBBDSimple, packing.LBBDExtended} {
			expect(t, in, packing.Options{Model: model, Plain: !oneIn(t, 4)}, want)
		}
	}))
}

func TestBinModelsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, againstBruteForce(func(t *rapid.T) {
		in := &packing.Instance{
			Goal: packing.GoalBins, Items: drawRectangles(t, 5, 4, oneIn(t, 2)),
			Containers: []packing.Container{{Length: uniform(t, 4, 6), Width: uniform(t, 4, 5), Count: int(number(t, 0, 2))}},
		}
		want := optimum(in)
		for _, model := range []packing.Model{packing.BinsA, packing.BinsB, packing.BinsC, packing.BinsD} {
			expect(t, in, packing.Options{
				Model: model, Plain: !oneIn(t, 4), Relaxation: rapid.SampledFrom(relaxations[:3]).Draw(t, "relaxation"),
				OrderByArea: (model == packing.BinsA || model == packing.BinsD) && oneIn(t, 2),
			}, want)
		}
	}))
}

// best returns the proved optimum as one to minimise, or +∞.
func best(t *rapid.T, in *packing.Instance) float64 {
	switch s := solve(t, in, packing.Options{}); {
	case s.Status == packing.Infeasible:
		return math.Inf(1)
	case s.Status != packing.Optimal:
		t.Fatalf("%s is not proved", show(in))
		return 0
	case in.Goal == packing.GoalValue:
		return -s.Objective.Float64()
	default:
		return s.Objective.Float64()
	}
}

func clone(in *packing.Instance) *packing.Instance {
	out := *in
	out.Items, out.Containers = slices.Clone(in.Items), slices.Clone(in.Containers)
	return &out
}

func TestOrderAndAxesDoNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawSheets(t, 10, rapid.SampledFrom([]packing.Goal{packing.GoalBins, packing.GoalValue}).Draw(t, "goal"))
		other := clone(in)
		other.Items, other.Containers = rapid.Permutation(other.Items).Draw(t, "items"), rapid.Permutation(other.Containers).Draw(t, "containers")
		for i, it := range other.Items {
			other.Items[i].Length, other.Items[i].Width = it.Width, it.Length
		}
		for i, c := range other.Containers {
			other.Containers[i].Length, other.Containers[i].Width = c.Width, c.Length
		}
		if other.Rules.FirstCut = packing.Across; in.Rules.FirstCut != packing.Along {
			other.Rules.FirstCut = packing.Along
		}
		if in.Rules.Cuts == packing.CutsFree {
			other.Rules.FirstCut = ""
		}
		if a, b := best(t, in), best(t, other); a != b {
			t.Fatalf("%s gives %v, and %s gives %v", show(in), a, show(other), b)
		}
	})
}

func TestTurningNeverHurts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawSheets(t, 10, rapid.SampledFrom([]packing.Goal{packing.GoalBins, packing.GoalValue}).Draw(t, "goal"))
		turning := clone(in)
		for i := range turning.Items {
			turning.Items[i].Rotate = true
		}
		if a, b := best(t, in), best(t, turning); b > a {
			t.Fatalf("%s gives %v, and %v with turning", show(in), a, b)
		}
	})
}

func TestStricterCutsNeverHelp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, freer := drawStrip(t, 9, packing.Rules{}), 0.0
		for _, in.Rules.Cuts = range []packing.Cuts{packing.CutsFree, packing.CutsGuillotine, packing.CutsThreeStage, packing.CutsTwoStage} {
			length := best(t, in)
			if length < freer {
				t.Fatalf("%s gives %v, below %v", show(in), length, freer)
			}
			freer = length
		}
	})
}

// Sizes a hair below whole numbers have no common factor, and the same optimum but for some hairs.
func TestManyDecimalsGiveTheSameLayouts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawStrip(t, 6, packing.Rules{Cuts: rapid.SampledFrom([]packing.Cuts{packing.CutsFree, packing.CutsGuillotine}).Draw(t, "cuts")})
		want := optimum(in)
		for i, it := range in.Items {
			in.Items[i].Length, in.Items[i].Width = (it.Length*1e9-uniform(t, 0, 99))/1e9, (it.Width*1e9-uniform(t, 0, 99))/1e9
		}
		expect(t, in, packing.Options{}, want)
	})
}

// Sizes a few units above large multiples give objectives that differ by far less than they measure.
func TestNearTiesAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, againstBruteForce(func(t *rapid.T) {
		in := drawStrip(t, 6, packing.Rules{})
		if oneIn(t, 2) {
			in = drawSheets(t, 6, rapid.SampledFrom([]packing.Goal{packing.GoalBins, packing.GoalValue}).Draw(t, "goal"))
		}
		in.Rules = packing.Rules{Cuts: rapid.SampledFrom([]packing.Cuts{packing.CutsTwoStage, packing.CutsThreeStage}).Draw(t, "cuts")}
		unit := math.Pow10(int(uniform(t, 2, 6)))
		blur := func(v *float64, most int) {
			if *v > 0 {
				*v = *v*unit + uniform(t, 0, most)
			}
		}
		for i := range in.Items {
			blur(&in.Items[i].Length, 1)
			blur(&in.Items[i].Width, 1)
		}
		for k := range in.Containers {
			c := &in.Containers[k]
			blur(&c.Length, 3)
			if blur(&c.Width, 3); c.Cost != nil {
				blur(c.Cost, 2)
			}
		}
		want := optimum(in)
		if expect(t, in, packing.Options{}, want); in.Goal == packing.GoalLength && in.Rules.Cuts == packing.CutsThreeStage {
			expect(t, in, packing.Options{Model: rapid.SampledFrom([]packing.Model{packing.Compact, packing.LBBDExtended}).Draw(t, "model"), Plain: true}, want)
		}
	}))
}

// These sizes are too fine for brute force, so the bare formulation stands in for it.
func TestFineStripsAgreeWithThePlainModel(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		in := &packing.Instance{Containers: []packing.Container{{Width: 100}}, Items: drawRectangles(t, 7, 70, oneIn(t, 2))}
		want := solve(t, in, packing.Options{Model: packing.SG, Plain: true}).Objective.Float64()
		expect(t, in, packing.Options{Model: packing.S2}, want)
		expect(t, in, packing.Options{}, want)
	})
}
