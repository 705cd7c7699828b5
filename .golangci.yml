version: "2"

run:
  timeout: 20m
  tests: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - asciicheck
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocognit
    - intrange
    - makezero
    - nilerr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - unconvert
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        fyne-only-in-the-window:
          files: ["**/app/**", "**/charts/**", "**/models/**", "**/assets/**", "**/internal/**", "!**/app/ui/**"]
          deny:
            - pkg: fyne.io
              desc: only app/ui and main.go import Fyne, so that the command line builds without cgo
            - pkg: downside/app/ui
              desc: nothing but main.go depends on the window
        charts-below-app:
          files: ["**/charts/**", "!**/app/**"]
          deny:
            - pkg: downside/app
              desc: imports point down, from app to charts to models
        models-at-the-bottom:
          files: ["**/models/**", "!**/app/**"]
          deny:
            - pkg: downside/app
              desc: imports point down, from app to charts to models
            - pkg: downside/charts
              desc: imports point down, from app to charts to models
            - pkg: downside/assets
              desc: the engine reads no files
            - pkg: gonum.org/v1/plot
              desc: the engine draws nothing
        models-without-files:
          files: ["**/models/**", "!**/app/**", "!$test"]
          deny:
            - pkg: os
              desc: the engine reads and writes no files
            - pkg: net
              desc: the engine has no network
            - pkg: log
              desc: the engine reports through its results
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 40
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
          arguments: [{ allowTypesBefore: "*testing.T,testing.TB,*testing.B,*rapid.T" }]
        - name: dot-imports
        - name: error-return
        - name: exported
          arguments: [disableStutteringCheck, disableChecksOnMethods]
        - name: file-length-limit
          arguments: [{ max: 500, skipComments: true, skipBlankLines: true }]
        - name: indent-error-flow
        - name: receiver-naming
        - name: superfluous-else
        - name: use-any
        - name: var-naming
    staticcheck:
      checks:
        - all
        - -ST1000 # a package comment in one file is enough
        - -ST1005 # errors are shown to users as sentences, and may start with a series' name
        - -QF1001 # !(x <= limit) is how a check is made to fail on NaN
        - -QF1005 # math.Pow may stay where it mirrors a formula
        - -QF1008 # naming an embedded field can be clearer
  exclusions:
    rules:
      - path: _test\.go
        linters: [gocognit]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
