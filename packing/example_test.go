package packing_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/dpsolve/dpsolve/packing"
)

func Example() {
	in := &packing.Instance{
		Containers: []packing.Container{{Width: 10}},
		Items: []packing.Item{
			{ID: "plank", Length: 3, Width: 7, Count: 2},
			{ID: "batten", Length: 6, Width: 3},
		},
	}
	s, err := packing.Solve(context.Background(), in, packing.Options{TimeLimit: 10 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, "length", s.Objective, "with", len(s.Placements), "items")
	// Output: optimal length 6 with 3 items
}

func Example_cutList() {
	in := &packing.Instance{
		Containers: []packing.Container{{ID: "ply", Length: 2440, Width: 1220, Cost: new(62.5)}},
		Rules:      packing.Rules{Cuts: packing.CutsGuillotine, Kerf: 3.2, Trim: 10},
		Items:      []packing.Item{{ID: "side", Length: 720, Width: 560, Count: 12}},
	}
	s, err := packing.Solve(context.Background(), in, packing.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, "cost", s.Objective)
	for _, sheet := range s.Sheets {
		fmt.Println(len(sheet.Bins), "×", sheet.Container)
	}
	// Output:
	// optimal cost 125
	// 2 × ply
}

func ExampleOptions_watchAndResume() {
	in := &packing.Instance{
		Containers: []packing.Container{{Length: 60, Width: 40, Height: 30}},
		Items:      []packing.Item{{Length: 30, Width: 20, Height: 15, Count: 10, Rotate: true}},
	}
	ctx, stop := context.WithCancel(context.Background())
	first, err := packing.Solve(ctx, in, packing.Options{OnProgress: func(p packing.Progress) {
		if p.Objective != "" {
			stop() // any layout will do for now
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	best, err := packing.Solve(context.Background(), in, packing.Options{Start: first})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Status, best.Objective, "cartons")
	// Output: optimal 2 cartons
}
