package packing

import (
	"math"
	"time"
)

// About what it takes to build, verify and save one placement, and each point of a polygon.
const (
	finishPlacement = 6 * time.Microsecond
	finishCuts      = 5 * time.Microsecond
	finishBox       = 8 * time.Microsecond
	finishInHold    = 100 * time.Microsecond
	finishPoint     = 3 * time.Microsecond
)

// searchTime returns the part of a time limit that leaves enough to hand a large layout over.
func (in *Instance) searchTime(limit time.Duration) time.Duration {
	each := finishPlacement
	switch {
	case in.hasHolds():
		each += finishInHold
	case in.hasBoxes():
		each += finishBox
	case in.Rules.Cuts != CutsFree:
		each += finishCuts
	}
	var all, bulk float64
	for _, it := range in.Items {
		all += float64(it.Count) * float64(each+finishPoint*time.Duration(len(it.Polygon)))
		bulk += float64(it.Count) * it.bulk()
	}
	placed := min(1, 2*in.room()/bulk) // the small items may be the ones that go in
	return limit - time.Duration(math.Min(placed*all, float64(limit/2)))
}
