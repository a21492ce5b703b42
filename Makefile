.PHONY: build test race lint chaos interop dist

GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
FAULTS ?= 200
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64

build:
	CGO_ENABLED=0 go build -o luma ./cmd/luma

test:
	go test ./...

race:
	go test -race -short ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	go build ./...
	go vet -tags interop ./...
	$(GOLANGCI_LINT) run --build-tags interop

chaos:
	go test ./internal/tests/chaos -count=1 -run Chaos -v -timeout 0 -faults $(FAULTS)

# Needs g++ and QuickFIX's C++ library (Debian: libquickfix-dev and libssl-dev).
interop:
	go test ./internal/tests/e2e -count=1 -tags interop -run Interop

dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		name=luma-$(VERSION)-$$platform; \
		mkdir -p dist/$$name/examples; \
		CGO_ENABLED=0 GOOS=$${platform%-*} GOARCH=$${platform#*-} go build -trimpath -o dist/$$name/luma \
			-ldflags "-s -w -X github.com/luma-fx/luma/internal/host/version.release=$(VERSION)" ./cmd/luma; \
		cp -R LICENSE README.md docs dist/$$name; \
		cp -R examples/*.* examples/quickfix dist/$$name/examples; \
		rm dist/$$name/examples/*.go; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done
	cd dist && { sha256sum *.tar.gz 2>/dev/null || shasum -a 256 *.tar.gz; } > SHA256SUMS
