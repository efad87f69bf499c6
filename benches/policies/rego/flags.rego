package policy

result := false if {
	"opted-out" in input.segments
} else if {
	some segment in {"staff", "beta", "partner"}
	segment in input.segments
} else if {
	input.country in {"NL", "BE", "DE", "FR", "DK", "SE", "NO", "FI"}
	input.build >= 420
	input.id % 100 < 35
} else := false
