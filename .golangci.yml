version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [errorlint, gocognit, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    gocognit:
      min-complexity: 35
    errcheck:
      # These write to a terminal, or to a buffer whose Flush reports the error.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    misspell:
      ignore-rules: [designacion, quantite] # Spanish and French headers
formatters:
  enable: [gofmt]
