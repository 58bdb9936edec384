package stages

import (
	"github.com/dpsolve/dpsolve/packing/internal/anytime"
	"github.com/dpsolve/dpsolve/packing/internal/rect"
)

func Solve(s *anytime.Search[rect.Layout], p *rect.Strip) {}
