.PHONY: build test race lint

GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

build:
	CGO_ENABLED=0 go build -o luma ./cmd/luma

test:
	go test ./...

race:
	go test -race -short ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	$(GOLANGCI_LINT) run
