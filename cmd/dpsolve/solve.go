package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/dpsolve/dpsolve/disj"
	"github.com/dpsolve/dpsolve/packing"
	"github.com/dpsolve/dpsolve/packing/draw"
	"github.com/dpsolve/dpsolve/packing/format"
)

// defaultTimeLimit is about as long as a person watches a terminal. Most gains come well before it.
const defaultTimeLimit = 10 * time.Second

type solveCall struct {
	opts        packing.Options
	outputs     []string
	start       string
	json, quiet bool
	profiles    profiles
}

func solveCommand() *cobra.Command {
	c := solveCall{opts: packing.Options{TimeLimit: defaultTimeLimit}}
	command := &cobra.Command{
		Use:   "solve FILE",
		Short: "Find a layout and a bound, or solve an .mps or .lp model",
		Example: `  dpsolve solve examples/strip.json -o strip.svg
  dpsolve solve examples/strip.json --model s2 --relaxation mbm --plain --json
  dpsolve solve model.mps --time-limit 1m`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, paths []string) error {
			return c.profiles.around(func() error { return c.run(command.Context(), paths[0]) })
		},
	}
	modelFlags(command, &c.opts, disj.None, disj.BM, disj.MBM, disj.HR)
	flags := command.Flags()
	flags.Var((*duration)(&c.opts.TimeLimit), "time-limit", "stop after this long; 0 is no limit")
	flags.Int64Var(&c.opts.NodeLimit, "node-limit", 0, "stop a named model after so many nodes")
	flags.Float64Var(&c.opts.Gap, "gap", 0, "stop once the bound is within this share of the objective, such as 0.01")
	flags.IntVar(&c.opts.Threads, "threads", 0, "threads to use (default all cores)")
	flags.Uint64Var(&c.opts.Seed, "seed", 0, "seed of the random choices; one thread with one seed repeats exactly")
	flags.StringVar(&c.start, "start", "", "begin from the solution saved in this `file`")
	flags.BoolVar(&c.json, "json", false, "print the solution as JSON")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "show no progress")
	flags.StringArrayVarP(&c.outputs, "output", "o", nil, "write this `file`, as its extension says: .json, .svg; may be repeated")
	flags.StringVar(&c.profiles.cpu, "cpuprofile", "", "write a CPU profile for pprof to this `file`")
	flags.StringVar(&c.profiles.memory, "memprofile", "", "write an allocation profile for pprof to this `file`")
	return command
}

func (c *solveCall) run(ctx context.Context, path string) error {
	for _, output := range c.outputs {
		if err := checkOutput(output, path); err != nil {
			return err
		}
	}
	if programReaders[extension(path)] != nil {
		return c.solveProgram(ctx, path)
	}
	in, err := readFile(path, format.ReadInstance)
	if err != nil {
		return err
	}
	opts := c.opts
	progress := startMeter(c.quiet)
	opts.OnProgress = func(p packing.Progress) {
		progress.update(standing{string(p.Objective), string(p.Bound), gap(p.Objective.Float64(), p.Bound.Float64())})
	}
	s, fault := packing.Solve(ctx, in, opts)
	progress.stop()
	if s == nil {
		return inFile(path, fault)
	}
	show := func(w io.Writer) error { return summarise(w, cmp.Or(in.Name, displayName(path)), in, s) }
	if c.json {
		show = func(w io.Writer) error { return format.WriteSolution(w, s) }
	}
	for _, output := range c.outputs {
		err = cmp.Or(err, writeFile(output, func(w io.Writer) error { return draw.SVG(w, in.Name, s) }))
	}
	return cmp.Or(buffered(os.Stdout, show), err, inFile(path, fault), outcome(s.Status))
}

func outcome(status packing.Status) error {
	switch status {
	case packing.Optimal, packing.Feasible:
		return nil
	case packing.Infeasible:
		return exitInfeasible
	default:
		return exitNoLayout
	}
}
