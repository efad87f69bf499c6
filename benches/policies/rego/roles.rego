package policy

default result := false

result if {
	not "suspended" in input.user.roles
	granted
}

granted if "admin" in input.user.roles

granted if input.user.name == input.document.owner

granted if {
	input.action == "read"
	"auditor" in input.user.roles
}

granted if {
	input.action == "read"
	some group in input.user.groups
	group in input.document.readers
}

granted if {
	input.action == "write"
	"editor" in input.user.roles
	some group in input.user.groups
	group in input.document.writers
}
