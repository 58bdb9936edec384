package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// A terminal's line is redrawn often; a log gets a line less often, and only with news.
const (
	redrawEvery = 100 * time.Millisecond
	logEvery    = time.Second
)

// A standing is the best objective and the bound as text; either may be empty.
type standing struct {
	objective, bound string
	gap              float64
}

// A meter shows a search's progress on standard error.
type meter struct {
	mu     sync.Mutex
	latest standing
	done   chan struct{}
	shown  sync.WaitGroup
}

func startMeter(quiet bool) *meter {
	m := &meter{done: make(chan struct{}), latest: standing{gap: math.NaN()}}
	if !quiet {
		m.shown.Go(func() { m.show(term.IsTerminal(int(os.Stderr.Fd()))) })
	}
	return m
}

func (m *meter) update(s standing) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.latest = s
}

func (m *meter) stop() {
	close(m.done)
	m.shown.Wait()
}

func (m *meter) show(live bool) {
	const eraseLine = "\r\x1b[K"
	began, every, last := time.Now(), logEvery, ""
	if live {
		every = redrawEvery
		defer fmt.Fprint(os.Stderr, eraseLine)
	}
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for {
		select {
		case <-m.done:
			return
		case <-ticker.C:
		}
		m.mu.Lock()
		line := fmt.Sprintf("best %s  bound %s  gap %s", cmp.Or(m.latest.objective, "-"), cmp.Or(m.latest.bound, "-"), percent(m.latest.gap))
		m.mu.Unlock()
		if live {
			fmt.Fprintf(os.Stderr, "%s%6.1f s  %s", eraseLine, time.Since(began).Seconds(), line)
		} else if line != last {
			fmt.Fprintf(os.Stderr, "%6.1f s  %s\n", time.Since(began).Seconds(), line)
		}
		last = line
	}
}

// gap is the distance from an objective to its bound, as a share of the larger.
func gap(objective, bound float64) float64 {
	if objective == bound {
		return 0
	}
	return math.Abs(objective-bound) / max(math.Abs(objective), math.Abs(bound))
}

func percent(share float64) string {
	switch {
	case math.IsNaN(share):
		return "-"
	case share > 0 && share < 0.0001:
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}
