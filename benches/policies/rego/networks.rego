package policy

default result := false

blocked if {
	some network in ["192.0.2.0/24", "198.51.100.128/25", "10.66.0.0/16", "2001:db8:bad::/48"]
	net.cidr_contains(network, input.address)
}

reachable if input.port == 443

reachable if {
	some network in ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7"]
	net.cidr_contains(network, input.address)
}

result if {
	not blocked
	reachable
}
