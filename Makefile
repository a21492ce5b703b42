.PHONY: build test test-long test-seeded test-browser test-failover test-upgrade race lint apidiff chaos hosts interop dist

GOTEST ?= go test
GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
APIDIFF ?= go run golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
MODULE = github.com/luma-fx/luma
RELEASE = b881b6d53c4f5e8a090b851fefb51c1da09e879e
FAULTS ?= 200
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64

# 'make test' leaves these to the long suites. Under -short, those in SEEDED try fewer seeds.
CHAOS = ./internal/tests/chaos
CONSOLE = ./internal/web/console
SEEDED = ./matching ./session ./internal/batch ./internal/machine/venue ./internal/margin ./internal/tests/dealingmodel ./internal/tests/simulation
LONG = TestReadersPaths|TestDemoDay|TestDemoWidens|TestOperationsManual|TestCLI/cluster|TestCLI/move|TestVerdictsOnEngines|TestPlantedAbuseIsFound|$(LONG_E2E)
LONG_E2E = TestTradingThroughFailovers|TestOrdersGoWhenTheGraceRunsOut|TestTheExampleClient|TestADealerTradesOnceThroughFailovers

build:
	CGO_ENABLED=0 go build -o luma ./cmd/luma

test:
	$(GOTEST) -short -skip '$(LONG)' $$(go list ./... | grep -v -e tests/chaos -e web/console)
	$(GOTEST) -run 'Format[0-9]|Translat' $(CHAOS) $(CONSOLE)

test-long: test-browser test-seeded test-failover test-upgrade
	$(GOTEST) -run '$(LONG)' ./cmd/luma ./internal/certify ./internal/reports/surveil ./internal/tests/e2e

# Needs Chromium, and the axe-core that 'make lint' installs.
test-browser:
	$(GOTEST) -timeout 30m $(CONSOLE)

test-seeded:
	$(GOTEST) $(SEEDED)

test-failover:
	$(GOTEST) -timeout 30m -skip 'Format[0-9]|Upgrade' $(CHAOS)

# Needs the history of git, from which it builds the last release.
test-upgrade:
	$(GOTEST) -run Upgrade $(CHAOS)

# The suites of real processes are left out, since their program is built without the detector.
race:
	$(GOTEST) -timeout 30m -race -short -skip '$(LONG)' $$(go list ./... | grep -v -e tests/chaos -e tests/e2e -e web/console)

lint:
	@unformatted=$$(gofmt -l $$(go list -f '{{.Dir}}' ./...)); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	go build ./...
	go vet -tags interop,hosts ./...
	$(GOLANGCI_LINT) run --build-tags interop,hosts
	npm ci --prefix .ci/js --no-audit --no-fund
	.ci/js/node_modules/.bin/eslint --config .ci/js/eslint.config.js . .ci/js/eslint.config.js
	.ci/js/node_modules/.bin/tsc --project .ci/js

# Fails if a program that compiled against the last release might not compile now.
apidiff:
	set -e; old=$$(mktemp -d); trap 'rm -rf "$$old"' EXIT; \
	git archive -o "$$old/source.tar" $(RELEASE); tar -C "$$old" -xf "$$old/source.tar"; \
	(cd "$$old" && $(APIDIFF) -m -w api $(MODULE)); \
	$(APIDIFF) -m -incompatible "$$old/api" $(MODULE) >"$$old/breaks" 2>"$$old/log" || { cat "$$old/log"; exit 1; }; \
	cat "$$old/breaks"; test ! -s "$$old/breaks"

chaos:
	go test $(CHAOS) -count=1 -run Chaos -v -timeout 0 -faults $(FAULTS)

# Each test gets a network of its own, which ends with it. Needs Linux with user namespaces, and iproute2.
hosts:
	go test -count=1 -tags hosts -run OnSeparateHosts -v -p 1 -exec 'unshare --map-root-user --net --mount' ./cmd/luma $(CHAOS)

# Needs g++ and QuickFIX's C++ library (Debian: libquickfix-dev and libssl-dev).
interop:
	$(GOTEST) -count=1 -tags interop -run Interop ./internal/tests/e2e

dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		name=luma-$(VERSION)-$$platform; \
		mkdir -p dist/$$name/examples; \
		CGO_ENABLED=0 GOOS=$${platform%-*} GOARCH=$${platform#*-} go build -trimpath -o dist/$$name/luma \
			-ldflags "-s -w -X github.com/luma-fx/luma/internal/host/version.release=$(VERSION)" ./cmd/luma; \
		cp -R LICENSE *.md docs dist/$$name; \
		cp -R examples/*.* examples/quickfix dist/$$name/examples; \
		rm dist/$$name/examples/*.go; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done
	cd dist && { sha256sum *.tar.gz 2>/dev/null || shasum -a 256 *.tar.gz; } > SHA256SUMS
