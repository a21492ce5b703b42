package deploy

import (
	"net"
	"net/url"
	"strconv"
	"strings"
)

// originOf returns an address as a browser writes its origin, or "" if there is more or less to it than that.
func originOf(address string) string {
	u, err := url.Parse(strings.ToLower(strings.TrimSuffix(address, "/")))
	if err != nil || *u != (url.URL{Scheme: u.Scheme, Host: u.Host}) {
		return ""
	}
	usual, known := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	if !known || net.ParseIP(u.Hostname()) == nil && !hostName.MatchString(u.Hostname()) {
		return ""
	}
	return u.Scheme + "://" + strings.TrimSuffix(u.Host, usual)
}

func (n *Node) webHost() string {
	u, _ := url.Parse(originOf(n.WebAddress)) // It has been parsed before.
	return u.Hostname()
}

// Origin returns where browsers reach the node. By default that is the host that the other nodes know it by.
func (n *Node) Origin() string {
	if n.WebAddress != "" {
		return originOf(n.WebAddress)
	}
	_, port, _ := net.SplitHostPort(n.HTTP.Listen) // The node does not start with a bad one.
	for _, peer := range n.Raft.Members {
		if host, _, err := net.SplitHostPort(peer.Address); err == nil && peer.ID == n.ID {
			return n.originAt(host, port)
		}
	}
	return ""
}

// LikelyOrigin returns that of another node which has not said, from its Raft address and the usual order of the ports.
func (n *Node) LikelyOrigin(raft string) string {
	host, port, _ := net.SplitHostPort(raft) // Without a port, the next step fails.
	number, err := strconv.Atoi(port)
	if err != nil {
		return ""
	}
	return n.originAt(host, strconv.Itoa(number-1))
}

func (n *Node) originAt(host, port string) string {
	scheme := "http://"
	if n.HTTP.TLS {
		scheme = "https://"
	}
	return originOf(scheme + net.JoinHostPort(host, port))
}
