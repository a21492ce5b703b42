package node

import (
	"cmp"
	"slices"
	"strings"
)

// origins returns where a browser finds the nodes, if the host that it asked for is this node's own. Otherwise it has
// come through a balancer or a tunnel, and must not be told of addresses that are not meant for it.
func (n *Node) origins(host string) (all []string) {
	alias := strings.NewReplacer()
	if strings.HasPrefix(host, "localhost:") {
		alias = strings.NewReplacer("//127.0.0.1:", "//localhost:")
	}
	own := alias.Replace(n.settings.Origin())
	if !strings.HasSuffix(own, "://"+strings.ToLower(host)) {
		return nil
	}
	for _, m := range n.Status().Members {
		origin := own
		if m.ID != n.ID() {
			origin = alias.Replace(cmp.Or(n.keeper.LastWord(m.ID).Origin, n.settings.LikelyOrigin(m.Address)))
		}
		// A standby is far away, and is there to take over.
		if origin != "" && (m.Voter || m.ID == n.ID()) && !slices.Contains(all, origin) {
			all = append(all, origin)
		}
	}
	return all
}
