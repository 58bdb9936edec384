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
      ignore-rules: [denominacion, descripcion, designacion, quantite, lenght] # Spanish and French headers, and the tests' typo
formatters:
  enable: [gofmt]
