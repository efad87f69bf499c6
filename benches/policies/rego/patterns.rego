package policy

default result := false

has_secret if {
	some setting in input.settings
	regex.match(`(?i)password|secret|api[-_]?key`, setting)
}

result if {
	regex.match(`^[a-z]([-a-z0-9]{0,61}[a-z0-9])?$`, input.name)
	regex.match(`^registry\.example/[a-z0-9/-]+(:v[0-9]+\.[0-9]+\.[0-9]+|@sha256:[0-9a-f]{64})$`, input.image)
	not has_secret
}
