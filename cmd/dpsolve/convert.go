package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/dpsolve/dpsolve/packing/format"
)

func convertCommand() *cobra.Command {
	var source input
	var output string
	command := &cobra.Command{
		Use:   "convert FILE...",
		Short: "Write any file that dpsolve reads as its own JSON",
		Example: `  dpsolve convert parts.xlsx --sheet 2440x1220 --kerf 3 -o job.json
  dpsolve convert drawings/ --strip 1500 --angles 0,180`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, paths []string) error {
			if output != standardStream && extension(output) != ".json" {
				return usagef("-o %s: convert writes .json", output)
			}
			if err := checkOutput(output, paths...); err != nil {
				return err
			}
			source.partsAlone = true
			in, err := source.one(paths...)
			if err != nil {
				return err
			}
			return writeFile(output, func(w io.Writer) error { return format.WriteInstance(w, in) })
		},
	}
	command.Flags().StringVarP(&output, "output", "o", standardStream, "the `file` to write")
	source.addFlags(command)
	return command
}
