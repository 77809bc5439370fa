version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    gocritic:
      disabled-checks:
        - appendAssign # buffers are built in a local and stored once
  exclusions:
    # Generated code is held to go vet. Everything written by hand, tests too, is linted.
    generated: strict
    presets:
      - std-error-handling
    rules:
      - path: ^(generated|examples/(shop|invoice|payments|sign-invoice/taxinvoice)|internal/testkit|lab/interop)/ # the comments of generated packages are in generated files
        text: package-comments

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
