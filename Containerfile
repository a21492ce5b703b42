FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=development
RUN CGO_ENABLED=0 go build -trimpath -o /out/luma \
    -ldflags "-s -w -X github.com/luma-fx/luma/internal/host/version.release=$VERSION" ./cmd/luma
RUN mkdir -p /empty/var/lib/luma /empty/work /empty/tmp

# The program has its own time zones, and trusts no public authority.
FROM scratch
COPY --from=build /out/luma /luma
# A new volume takes the owner of the folder that it is mounted on.
COPY --from=build --chown=65532:65532 /empty/ /
USER 65532:65532
WORKDIR /work
ENTRYPOINT ["/luma"]
