version: "2"

run:
  tests: true
  allow-parallel-runners: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - gocritic
    - intrange
    - misspell
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
  settings:
    misspell:
      ignore-rules: [cancelled, cancelling]
    nolintlint:
      require-explanation: true
      require-specific: true
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(float32|float64|time\.(Now|Since|Until|Sleep|After))$
          msg: the state machine has no clock, and no float touches money
    depguard:
      rules:
        pure:
          files:
            - "**/matching/*.go"
            - "**/participants/*.go"
            - "**/clearing/*.go"
            - "**/settlement/*.go"
            - "**/session/*.go"
            - "**/internal/money/*.go"
            - "**/internal/calendar/*.go"
            - "**/internal/margin/*.go"
            - "**/internal/marketmaking/*.go"
            - "!$test"
          deny:
            - { pkg: os, desc: the state machine does no I/O }
            - { pkg: net, desc: the state machine does no I/O }
            - { pkg: sync, desc: the state machine has no goroutines }
            - { pkg: math/rand, desc: the state machine is deterministic }
            - { pkg: crypto/rand, desc: the state machine is deterministic }
        foundations:
          files: ["**/matching/*.go", "**/participants/*.go", "**/clearing/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/tidwall/btree
            - github.com/luma-fx/luma/internal/money
        settlement:
          files: ["**/settlement/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/luma-fx/luma/clearing
            - github.com/luma-fx/luma/internal/money
        session:
          files: ["**/session/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/luma-fx/luma/matching
            - github.com/luma-fx/luma/participants
            - github.com/luma-fx/luma/clearing
            - github.com/luma-fx/luma/settlement
            - github.com/tidwall/btree
            - github.com/luma-fx/luma/internal/calendar
            - github.com/luma-fx/luma/internal/margin
            - github.com/luma-fx/luma/internal/marketmaking
            - github.com/luma-fx/luma/internal/money
            - github.com/luma-fx/luma/internal/wire
        services:
          files: ["**/internal/calendar/*.go", "**/internal/margin/*.go", "**/internal/marketmaking/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/shopspring/decimal
            - github.com/luma-fx/luma/matching
            - github.com/luma-fx/luma/participants
            - github.com/luma-fx/luma/internal/calendar
            - github.com/luma-fx/luma/internal/money
            - github.com/luma-fx/luma/internal/wire
        replication:
          files: ["**/replication/*.go", "**/internal/batch/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/lni
            - github.com/cockroachdb/pebble
            - github.com/cockroachdb/errors
            - github.com/luma-fx/luma/internal/batch
            - github.com/luma-fx/luma/internal/host/certs
            - github.com/luma-fx/luma/internal/wire
        codec:
          files: ["**/internal/fix/*.go", "**/internal/wire/*.go", "**/internal/money/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd]
        venue:
          files: ["**/internal/machine/venue/*.go", "**/internal/fix/gateway/*.go", "!$test"]
          deny:
            - { pkg: github.com/luma-fx/luma/internal/web/admin, desc: imports point inwards }
            - { pkg: github.com/luma-fx/luma/internal/node, desc: imports point inwards }
            - { pkg: github.com/lni/dragonboat, desc: only replication knows Raft }
        product:
          files: ["**/cmd/**", "**/internal/**", "!$test", "!**/*test/*.go"]
          deny:
            - { pkg: github.com/quickfixgo, desc: quickfixgo is the independent client of the tests }
  exclusions:
    presets: [std-error-handling]
    rules:
      - linters: [forbidigo]
        path-except: ^(matching|participants|clearing|settlement|session|internal/(money|calendar|margin|marketmaking|venue|journal))/
      - linters: [forbidigo]
        path: _test\.go$
