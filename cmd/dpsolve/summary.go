package main

import (
	"fmt"
	"io"

	"github.com/dpsolve/dpsolve/packing"
)

func summarise(w io.Writer, name string, in *packing.Instance, s *packing.Solution) error {
	_, err := fmt.Fprintf(w, "%s: %s %s %s %s\n", name, s.Status, s.Objective, s.Bound, effort(s.Stats))
	return err
}

func effort(s packing.Stats) string {
	line := fmt.Sprintf("%.3f s, %d nodes, %d LP iterations", s.Seconds, s.Nodes, s.LPIterations)
	if s.BendersIterations > 0 {
		line += fmt.Sprintf(", %d Benders iterations, %d cuts", s.BendersIterations, s.BendersCuts)
	}
	return line
}
