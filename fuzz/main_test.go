package fuzz

import (
	"flag"
	"fmt"
	"os"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"
)

// What was held against brute force: instances, the solves of them, and the instances on which a solve disagreed.
var instances, compared, disagreements atomic.Int64

func againstBruteForce(property func(*rapid.T)) func(*rapid.T) {
	return func(t *rapid.T) {
		defer func() {
			if t.Failed() {
				disagreements.Add(1)
			}
		}()
		property(t)
		instances.Add(1)
	}
}

func TestMain(m *testing.M) {
	// The command line is parsed later, so it can still override these.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true", "rapid.shrinktime": "5s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	code := m.Run()
	if n := compared.Load(); n > 0 {
		fmt.Printf("%d instances in %d solves held against brute force: %d disagreements\n", instances.Load(), n, disagreements.Load())
	}
	os.Exit(code)
}
