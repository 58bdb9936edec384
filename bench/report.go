package bench

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// shift is added to each time in a mean or a ratio, so that the noise of tiny ones does not rule it.
const shift = 0.01

// byMethod groups results in the order of first appearance.
func byMethod(results []Result) (groups [][]Result) {
	for _, r := range results {
		k := slices.IndexFunc(groups, func(group []Result) bool { return group[0].Method == r.Method })
		if k < 0 {
			k, groups = len(groups), append(groups, nil)
		}
		groups[k] = append(groups[k], r)
	}
	return groups
}

func (r Result) counts() bool { return r.Proved && r.Fault == "" }

// WriteResults writes a line for each result, separated by tabs.
func WriteResults(w io.Writer, results []Result) error {
	var out strings.Builder
	out.WriteString("instance\tmethod\tobjective\tbound\tproved\tseconds\tnodes\tremark\n")
	for _, r := range results {
		fmt.Fprintf(&out, "%s\t%s\t%.10g\t%.10g\t%v\t%.4f\t%d\t%s\n", r.Instance, r.Method, r.Objective, r.Bound, r.Proved, r.Seconds, r.Nodes, strings.Join(strings.Fields(r.Fault+r.Refusal), " "))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// WriteSummary writes a Markdown table with a row for each method. Its time is the shifted geometric mean.
func WriteSummary(w io.Writer, results []Result) error {
	var out strings.Builder
	out.WriteString("| method | proved | wrong | refused | mean time (s) | nodes |\n| --- | --- | --- | --- | --- | --- |\n")
	for _, group := range byMethod(results) {
		var proved, wrong, refused, nodes int64
		logs := 0.0
		for _, r := range group {
			if logs, nodes = logs+math.Log(r.Seconds+shift), nodes+r.Nodes; r.counts() {
				proved++
			}
			wrong, refused = wrong+int64(min(1, len(r.Fault))), refused+int64(min(1, len(r.Refusal)))
		}
		fmt.Fprintf(&out, "| %s | %d of %d | %d | %d | %.3f | %d |\n", group[0].Method, proved, len(group), wrong, refused, math.Exp(logs/float64(len(group)))-shift, nodes)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// ratios returns, for each method, its proofs' times divided by the best on the same instance, in order.
func ratios(groups [][]Result) [][]float64 {
	all := make([][]float64, len(groups))
	for n := range groups[0] {
		best := math.Inf(1)
		for _, group := range groups {
			if group[n].counts() {
				best = min(best, group[n].Seconds+shift)
			}
		}
		for k, group := range groups {
			if group[n].counts() {
				all[k] = append(all[k], (group[n].Seconds+shift)/best)
			}
		}
	}
	for _, own := range all {
		slices.Sort(own)
	}
	return all
}

// WriteProfile draws the performance profile of Dolan and Moré as SVG: the share of the
// instances that each method proves within a factor of the fastest. Each method needs a result for each instance.
func WriteProfile(w io.Writer, results []Result) error {
	const left, top, width, height = 60.0, 20.0, 560.0, 320.0
	colours := []string{"#1f77b4", "#d62728", "#2ca02c", "#ff7f0e", "#9467bd", "#8c564b", "#17becf"}
	groups := byMethod(results)
	all, decades := ratios(groups), 1.0
	for _, ratio := range slices.Concat(all...) {
		decades = max(decades, math.Ceil(math.Log10(ratio)))
	}
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="860" height="400" font-family="sans-serif" font-size="12"><rect width="100%%" height="100%%" fill="#fff"/>`+"\n")
	for d := 0.0; d <= decades; d++ {
		fmt.Fprintf(&out, `<path d="M%g %gv%g" stroke="#ddd"/><text x="%[1]g" y="%[4]g" text-anchor="middle">%[5]g</text>`+"\n", left+width*d/decades, top, height, top+height+16, math.Pow(10, d))
	}
	for share := 0.0; share <= 1; share += 0.25 {
		fmt.Fprintf(&out, `<path d="M%g %gh%g" stroke="#ddd"/><text x="%g" y="%[2]g" text-anchor="end">%[5]g%%</text>`+"\n", left, top+height*(1-share), width, left-6, 100*share)
	}
	fmt.Fprintf(&out, `<text x="%g" y="%g" text-anchor="middle">proved within this factor of the fastest method's time</text>`+"\n", left+width/2, top+height+40)
	for k, own := range all {
		path := fmt.Sprintf("M%g %g", left, top+height)
		for n, ratio := range own {
			path += fmt.Sprintf("H%.1fV%.1f", left+width*math.Log10(ratio)/decades, top+height*(1-float64(n+1)/float64(len(groups[k]))))
		}
		style, y := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%d %d"`, colours[k%len(colours)], 6, 3*(k/len(colours))), top+18*float64(k+1)
		fmt.Fprintf(&out, `<path d="%sH%g" %s/><path d="M%g %gh24" %[3]s/><text x="%[6]g" y="%[7]g">%[8]s</text>`+"\n", path, left+width, style, left+width+20, y-4, left+width+50, y, groups[k][0].Method)
	}
	_, err := io.WriteString(w, out.String()+"</svg>\n")
	return err
}
