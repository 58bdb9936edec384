package boxes

import (
	"math"

	"github.com/dpsolve/dpsolve/packing/internal/anytime"
)

// cutTo returns all the items for the strip cut to a length.
func (p *Problem) cutTo(length int64) *order {
	c := p.Stock[0]
	c.Size[0] = length
	return p.order(&c, p.counts(), nil)
}

// beginStrip offers the towers, and the bound of the volume and of the longest item.
func (p *Problem) beginStrip(s *anytime.Search[Layout]) {
	volume, longest, c, kinds := 0.0, int64(0), p.Stock[0], p.byLength()
	for i := range p.Items {
		it, least := &p.Items[i], int64(math.MaxInt64)
		for _, shape := range it.Shapes {
			least = min(least, shape.Size[0])
		}
		volume, longest = volume+it.volume()*float64(it.Count), max(longest, least)
	}
	s.Raise(max(longest, int64(math.Ceil(volume/float64(c.Size[1])/float64(c.Size[2])*(1-1e-12)))))
	c.Size[0] = math.MaxInt64 / 2
	layout := p.towers(&c, &kinds, p.counts())
	s.Offer(p.Reach(layout), layout)
}

// SolveStrip seeks the least length of the first container, which is plain. Each shape must fit its cross-section.
func (p *Problem) SolveStrip(s *anytime.Search[Layout]) {
	p.beginStrip(s)
	s.Run(
		anytime.Engine[Layout]{Run: p.shorten, Replicate: true, Share: 2},
		anytime.Engine[Layout]{Run: func(w *anytime.Worker[Layout]) {
			if p.cutTo(1).copies() <= 10*provedCopies {
				w.Climb(func(length int64) anytime.Prover[Layout] { return &prover{order: p.cutTo(length)} }, p.Reach, func(length int64) int64 { return length })
			}
		}},
	)
}

func (p *Problem) shorten(w *anytime.Worker[Layout]) {
	const mostKinds, mostEffort = 5000, 14
	for round := 0; len(p.Items) <= mostKinds && w.Pace.Spend(1000); round++ {
		w.Bisect(func(length int64) (found bool) {
			o := p.cutTo(length)
			o.load(w.Pace, min(round, mostEffort), w.Copy+round/mostEffort, func(layout Layout) {
				if len(layout) == o.copies() {
					found = true
					w.Offer(p.Reach(layout), layout)
				}
			})
			return found
		})
	}
}
