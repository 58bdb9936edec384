package fuzz

import (
	"flag"
	"fmt"
	"os"
	"sync/atomic"
	"testing"
)

// compared counts the solves that were held against brute force.
var compared atomic.Int64

func TestMain(m *testing.M) {
	// The command line is parsed later, so it can still override these.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true", "rapid.shrinktime": "5s"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	code := m.Run()
	if n := compared.Load(); n > 0 {
		fmt.Printf("%d solves held against brute force\n", n)
	}
	os.Exit(code)
}
