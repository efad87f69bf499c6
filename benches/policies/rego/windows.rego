package policy

default result := false

frozen if {
	input.at >= 1797638400
	input.at < 1799020800
}

result if {
	input.at - input.approved <= 72 * 3600
	not frozen
	local := [input.at * 1000000000, "Europe/Amsterdam"]
	not time.weekday(local) in {"Saturday", "Sunday"}
	hour := time.clock(local)[0]
	hour >= 9
	hour < 17
}
