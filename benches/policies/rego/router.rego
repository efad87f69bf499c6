package policy

segments := split(input.path, "/")

id := to_number(segments[2]) if {
	segments[1] == "users"
	regex.match(`^[0-9]+$`, segments[2])
}

result := ["CreateUser"] if {
	input.method == "POST"
	input.path == "/users"
} else := ["NotFound"] if {
	input.method != "GET"
} else := ["Health"] if {
	input.path == "/health"
} else := ["ListUsers"] if {
	input.path == "/users"
} else := ["Asset"] if {
	segments[1] == "static"
} else := ["ShowUser", id] if {
	count(segments) == 3
	id
} else := ["UserOrders", id] if {
	count(segments) == 4
	segments[3] == "orders"
	id
} else := ["NotFound"]
