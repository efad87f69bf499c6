package policy

has_token if startswith(input.headers.authorization, "Bearer ")

result := 401 if {
	not has_token
} else := 415 if {
	input.method == "POST"
	not input.headers["content-type"] == "application/json"
} else := 200
