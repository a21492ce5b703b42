package node

import (
	"os"
	"runtime"
)

// SpareProcessors lets Go run at least four goroutines at once, unless GOMAXPROCS says otherwise. One that is in
// fsync, or compressing the archive, keeps its processor for a while; with only two, orders queue behind those.
func SpareProcessors() {
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) < 4 {
		runtime.GOMAXPROCS(4)
	}
}
