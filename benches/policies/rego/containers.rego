package policy

default result := false

result if {
	not input.host_network
	every container in input.containers {
		startswith(container.image, "registry.example/")
		not container.security.privileged
		not container.security.user == 0
		container.memory_limit <= 4096
		every port in container.ports {
			not port.host_port < 1024
		}
	}
}
