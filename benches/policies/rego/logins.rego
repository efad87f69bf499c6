package policy

failed := failures(input.user)

origin := country(input.address)

unusual if origin != input.home

unusual if failed >= 3

result := 429 if {
	failed >= 5
} else := 403 if {
	origin == "unknown"
} else := 401 if {
	not input.second_factor
	unusual
} else := 200
