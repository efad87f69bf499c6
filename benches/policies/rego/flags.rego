package policy

default result := false

result if {
	not "opted-out" in input.segments
	chosen
}

chosen if count({"staff", "beta", "partner"} & input.segments) > 0

chosen if {
	input.country in {"NL", "BE", "DE", "FR", "DK", "SE", "NO", "FI"}
	input.build >= 420
	input.id % 100 < 35
}
