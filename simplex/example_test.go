package simplex_test

import (
	"context"
	"fmt"
	"math"

	"github.com/dpsolve/dpsolve/simplex"
)

func Example() {
	// Maximise 3x + 2y with x + y ≤ 4 and x ≤ 3, and then again with x ≤ 1.
	lp := simplex.New()
	x, y := lp.AddColumn(-3, 0, 3, nil), lp.AddColumn(-2, 0, math.Inf(1), nil)
	lp.AddRow(math.Inf(-1), 4, []simplex.Entry{{Index: x, Value: 1}, {Index: y, Value: 1}})
	fmt.Println(lp.Solve(context.Background(), simplex.Limits{}), lp.Objective(), lp.Values(), lp.Duals())

	lp.SetColumnBounds(x, 0, 1)
	fmt.Println(lp.Solve(context.Background(), simplex.Limits{}), lp.Objective(), lp.Values())
	// Output:
	// optimal -11 [3 1] [-2]
	// optimal -9 [1 3]
}
