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
    gocritic:
      enabled-checks: [initClause]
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
        # The layers of docs/internals/architecture.md, from the top. Each rule lets only its own layer and those above import it.
        tests:
          files: ["!$test", "!${base-path}/{bench,examples,internal/tests}/**"]
          deny:
            - { pkg: github.com/luma-fx/luma/internal/tests, desc: only tests use it }
            - { pkg: github.com/quickfixgo, desc: quickfixgo is the independent client of the tests }
        layer-programs:
          files: ["!$test", "!${base-path}/{cmd,bench,examples,internal/tests}/**"]
          deny:
            - { pkg: github.com/luma-fx/luma/examples, desc: imports point down }
        layer-node:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples}/**"
            - "!${base-path}/internal/{tests,certify,demo,node}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/certify, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/internal/demo, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/internal/node, desc: imports point down }
        layer-web:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/web, desc: imports point down }
        layer-machine:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/machine, desc: imports point down }
        layer-replication:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/replication, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/internal/batch, desc: imports point down }
        layer-reports:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/reports, desc: imports point down }
        layer-fix:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports,fix}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/fix, desc: imports point down }
        layer-files:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports,fix,files}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/files, desc: imports point down }
        layer-records:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports,fix,files,records}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/records, desc: imports point down }
        layer-session:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication,session}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports,fix,files,records}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/session, desc: imports point down }
        layer-services:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication,session}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports,fix,files,records,dealing,margin,marketmaking,service}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/internal/dealing, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/internal/margin, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/internal/marketmaking, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/internal/service, desc: imports point down }
        layer-books:
          files:
            - "!$test"
            - "!${base-path}/{cmd,bench,examples,replication,session,matching,participants,clearing,settlement}/**"
            - "!${base-path}/internal/{tests,certify,demo,node,web,machine,batch,reports,fix,files,records,dealing,margin,marketmaking,service}/**"
          deny:
            - { pkg: github.com/luma-fx/luma/matching, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/participants, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/clearing, desc: imports point down }
            - { pkg: github.com/luma-fx/luma/settlement, desc: imports point down }
        raft:
          files: ["!$test", "!${base-path}/{bench,replication,internal/tests}/**"]
          deny:
            - { pkg: github.com/lni, desc: only replication knows Raft }
        pebble:
          files: ["!$test", "!${base-path}/{replication,internal/machine/archive,internal/tests}/**"]
          deny:
            - { pkg: github.com/cockroachdb/pebble, desc: only the log and the archive know Pebble }
        pure:
          files:
            - "${base-path}/{matching,participants,clearing,settlement,session}/*.go"
            - "${base-path}/internal/{calendar,core,dealing,margin,marketmaking,money,service,wire}/**"
            - "!$test"
          deny:
            - { pkg: os, desc: the state machine does no I/O }
            - { pkg: net, desc: the state machine does no I/O }
            - { pkg: github.com/luma-fx/luma/internal/host, desc: the state machine does no I/O }
            - { pkg: sync, desc: the state machine has no goroutines }
            - { pkg: math/rand, desc: the state machine is deterministic }
            - { pkg: crypto/rand, desc: the state machine is deterministic }
        replication:
          files: ["${base-path}/{replication,internal/batch}/*.go", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/lni
            - github.com/cockroachdb/pebble
            - github.com/cockroachdb/errors
            - github.com/luma-fx/luma/internal/batch
            - github.com/luma-fx/luma/internal/host/certs
            - github.com/luma-fx/luma/internal/host/panics
            - github.com/luma-fx/luma/internal/wire
        codec:
          files: ["${base-path}/internal/{fix,money}/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd]
  exclusions:
    presets: [std-error-handling]
    rules:
      - linters: [forbidigo]
        path-except: ^(matching|participants|clearing|settlement|session|internal/(money|calendar|core|service|dealing|margin|marketmaking|machine/venue|records/journal))/
      - linters: [forbidigo]
        path: _test\.go$
