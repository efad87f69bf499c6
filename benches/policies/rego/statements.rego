package policy

default result := false

result if {
	allowed
	not denied
}

allowed if {
	startswith(input.resource, "bucket/public/")
	strings.any_prefix_match(input.action, ["storage:Get", "storage:List"])
}

allowed if {
	input.team == "data"
	startswith(input.action, "storage:")
	startswith(input.resource, "bucket/")
	contains(trim_prefix(input.resource, "bucket/"), "/reports/")
}

allowed if {
	input.team == "web"
	input.action in {"queue:Send", "queue:Receive"}
	startswith(input.resource, "queue/web-")
}

allowed if input.team == "ops"

denied if {
	contains(input.action, ":Delete")
	contains(input.resource, "/audit/")
}

denied if {
	startswith(input.action, "storage:Put")
	endswith(input.resource, ".exe")
}
